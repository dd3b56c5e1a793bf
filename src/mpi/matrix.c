#include "mpi/matrix.h"

#include <math.h>

/* For each row here, its blocks in the columns of the row's owner, and those in others. */
static PetscErrorCode count_blocks(const sf_operator *K, PetscLayout owners, double (*counts)[2]) {
  const sf_sparse *sparse = K->matrix;
  const int *numbers = K->nodes.numbers;
  for (int row = 0; row < sparse->size; row++) {
    PetscMPIInt owner;
    PetscCall(PetscLayoutFindOwner(owners, numbers[row], &owner));
    for (int k = sparse->first[row]; k < sparse->first[row + 1]; k++) {
      const int column = numbers[sparse->columns[k]];
      counts[row][column < owners->range[owner] || column >= owners->range[owner + 1]]++;
    }
  }
  return 0;
}

/* A block that two ranks share is counted twice, which only leaves some room unused. */
static PetscErrorCode preallocate(const sf_operator *K, Mat matrix) {
  const sf_layout *rows = &K->nodes;
  PetscLayout owners;
  double(*counts)[2];
  PetscInt *inner, *outer;
  PetscCall(PetscCalloc3(rows->count, &counts, rows->owned_count, &inner, rows->owned_count, &outer));
  PetscCall(PetscLayoutCreateFromSizes(PETSC_COMM_WORLD, rows->owned_count, rows->total, 1, &owners));
  PetscCall(count_blocks(K, owners, counts));
  PetscCall(PetscLayoutDestroy(&owners));
  sf_layout_sum(rows, 2, (double *)counts);
  for (int row = 0; row < rows->count; row++) {
    if (!sf_layout_owns(rows, row)) continue;
    inner[rows->numbers[row] - rows->first_owned] = (PetscInt)fmin(counts[row][0], rows->owned_count);
    outer[rows->numbers[row] - rows->first_owned] =
        (PetscInt)fmin(counts[row][1], rows->total - rows->owned_count);
  }
  PetscCall(MatXAIJSetPreallocation(matrix, 3, inner, outer, NULL, NULL));
  return PetscFree3(counts, inner, outer);
}

PetscErrorCode sf_petsc_matrix_create(const sf_operator *K, Mat *matrix) {
  const PetscInt owned = 3 * K->nodes.owned_count, total = 3 * K->nodes.total;
  PetscCall(MatCreate(PETSC_COMM_WORLD, matrix));
  PetscCall(MatSetSizes(*matrix, owned, owned, total, total));
  PetscCall(MatSetBlockSize(*matrix, 3));
  PetscCall(MatSetType(*matrix, MATAIJ));
  PetscCall(MatSetFromOptions(*matrix));
  PetscCall(preallocate(K, *matrix));
  return MatSetOption(*matrix, MAT_STRUCTURALLY_SYMMETRIC, PETSC_TRUE);
}

/* For the held unknowns: any value of the others' size. */
static double typical_diagonal(const sf_operator *K) {
  const sf_sparse *sparse = K->matrix;
  double largest = 0;
  for (int i = 0; i < 3 * sparse->size; i++)
    if (!K->held[i]) largest = fmax(largest, sparse->blocks[sparse->diagonal[i / 3]].m[i % 3][i % 3]);
  largest = sf_comm_max(K->nodes.comm, largest);
  return largest > 0 ? largest : 1;
}

/* `values` becomes the three rows, one after another. */
static void list_row(const sf_operator *K, int row, double diagonal, PetscInt columns[], double values[]) {
  const sf_sparse *sparse = K->matrix;
  const int first = sparse->first[row], count = sparse->first[row + 1] - first;
  for (int k = 0; k < count; k++) {
    const int column = sparse->columns[first + k];
    columns[k] = K->nodes.numbers[column];
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++)
        values[3 * (i * count + k) + j] =
            K->held[3 * row + i] || K->held[3 * column + j] ? 0 : sparse->blocks[first + k].m[i][j];
  }
  for (int i = 0; i < 3; i++)
    if (K->held[3 * row + i] && sf_layout_owns(&K->nodes, row))
      values[3 * (i * count + sparse->diagonal[row] - first) + i] = diagonal;
}

PetscErrorCode sf_petsc_matrix_fill(const sf_operator *K, Mat matrix) {
  const sf_sparse *sparse = K->matrix;
  const double diagonal = typical_diagonal(K);
  int longest = 0;
  PetscInt *columns;
  double *values;
  for (int row = 0; row < sparse->size; row++)
    longest = PetscMax(longest, sparse->first[row + 1] - sparse->first[row]);
  PetscCall(PetscMalloc2(longest, &columns, 9 * (size_t)longest, &values));
  PetscCall(MatZeroEntries(matrix));
  for (int row = 0; row < sparse->size; row++) {
    list_row(K, row, diagonal, columns, values);
    PetscCall(MatSetValuesBlocked(matrix, 1, &K->nodes.numbers[row],
                                  sparse->first[row + 1] - sparse->first[row], columns, values, ADD_VALUES));
  }
  PetscCall(PetscFree2(columns, values));
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode sf_petsc_vector_put(const sf_operator *K, const double *values, Vec vector) {
  const sf_layout *rows = &K->nodes;
  double *owned;
  PetscCall(VecGetArrayWrite(vector, &owned));
  for (int i = 0; i < 3 * rows->count; i++)
    if (sf_layout_owns(rows, i / 3))
      owned[3 * (rows->numbers[i / 3] - rows->first_owned) + i % 3] = K->held[i] ? 0 : values[i];
  return VecRestoreArrayWrite(vector, &owned);
}

PetscErrorCode sf_petsc_vector_get(const sf_operator *K, Vec vector, double *values) {
  const sf_layout *rows = &K->nodes;
  const double *owned;
  PetscCall(VecGetArrayRead(vector, &owned));
  for (int i = 0; i < 3 * rows->count; i++)
    values[i] = sf_layout_owns(rows, i / 3) && !K->held[i]
                    ? owned[3 * (rows->numbers[i / 3] - rows->first_owned) + i % 3]
                    : 0;
  sf_layout_sum(rows, 3, values);
  return VecRestoreArrayRead(vector, &owned);
}
