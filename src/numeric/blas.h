/* The BLAS and LAPACK that the program was linked with. */
#pragma once

/* Keeps it, and any library that uses OpenMP, to one thread: the ranks already fill the cores, and threads
 * would change the last bits. */
void blas_use_one_thread(void);

/* Its version, and the kernels that it chose for this processor if it tells. The caller frees it. */
char *blas_describe(void);
