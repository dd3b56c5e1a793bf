#!/bin/bash
# A sample Slurm job. From the root of the repository, after `make mpi` with the cluster's PETSc and MPI:
#
#   sbatch tools/slurm.sh examples/voxels.yaml --set 'mesh.box.divisions=[128, 128, 128]'
#
# Ten minutes before the time limit, the ranks get SIGTERM and write a checkpoint. Submit the same command again to
# go on from it, on any number of nodes. All nodes must see the case and the results folder.
# Choose the nodes, the memory and the time for your case, and add your partition and account.
#SBATCH --job-name=slipfem
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=3G
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@600
set -eu

# Load the modules that the program was built with here. Where it is not srun's default, Open MPI needs --mpi=pmix.
# Without a checkpoint, --resume starts from the beginning, so it also serves the first job and a requeued one.
srun "${SLIPFEM_MPI:-build/slipfem-mpi}" run "${1:?usage: sbatch tools/slurm.sh CASE.yaml [OPTIONS]}" \
  --resume --threads 1 "${@:2}"
