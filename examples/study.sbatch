#!/bin/bash
# The paper's study on Slurm: sbatch study.sbatch
# Submitting it again, or a requeue, carries on where it stopped. Only the first rank uses the
# folder, but that may be on another node next time.
#SBATCH --job-name=jitshop
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=4G
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

mpirun --bind-to none jitshop study study-paper --out runs/paper --resume \
    --threads "$SLURM_CPUS_PER_TASK"
