#!/usr/bin/env bash
# A one-node Slurm with all its files in the working directory. It trusts every caller, so it must run in a
# network namespace of its own, where there is only loopback.
set -euo pipefail

ip link set lo up
ip addr add 127.0.0.2/8 dev lo
mkdir -p state spool
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=node NodeAddr=127.0.0.1 CPUs=32
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
export SLURM_CONF=$PWD/slurm.conf
/usr/sbin/slurmctld -D >slurmctld.log 2>&1 &
/usr/sbin/slurmd -D -N node >slurmd.log 2>&1 &
wait
