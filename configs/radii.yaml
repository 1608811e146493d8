# The radii of the explicit methods in Section 6 of Dahlquist and Jeltsch, "Generalized disks of contractivity
# for explicit and implicit Runge-Kutta methods". Each comment has the r that they print.
#   rkatlas export results/radii.h5 --fields r,r_s
name: radii
description: Dahlquist and Jeltsch's table of radii

methods:
  # Order three, with r_s = 1.256
  - kutta3     # 0.5, their classic form
  - nystrom3   # 0.927
  - heun3      # not circle contractive: b2 = 0, yet the second stage is used
  - ralston3   # 0.899
  - kuntzmann3 # 0.847
  # Order four, with r_s = 1.393
  - rk4        # 1
  - kutta38    # 0.464, their Kutta form
  - gill4      # 0.586
  - kuntzmann4 # 0.698, a misprint for 0.696772
  - ralston4   # not circle contractive: b2 < 0

analyses:
  contractivity:
  order:
  linear: # r_s, the largest disk in the stability region, which r cannot pass
  ssp:

optimize: {maximize: r}
