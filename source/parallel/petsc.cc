#include <pitfront/parallel/petsc.h>

#include <algorithm>
#include <stdexcept>
#include <string>

static_assert(PETSC_VERSION_GE(3, 16, 0), "pitfront needs PETSc 3.16 or later, for assembly by coordinates");

namespace pitfront::petsc
{
  void check(PetscErrorCode code)
  {
    if (code == 0)
      return;
    const char *kind = nullptr;
    char *detail = nullptr;
    PetscErrorMessage(code, &kind, &detail);
    throw std::runtime_error(std::string("PETSc: ") + (kind != nullptr ? kind : "error") + ": " +
                             (detail != nullptr ? detail : ""));
  }

  Vector vector_for(Mat matrix)
  {
    Vector vector;
    check(MatCreateVecs(matrix, vector.address(), nullptr));
    return vector;
  }

  Matrix coordinate_matrix(MPI_Comm comm, std::size_t owned, int block_size, std::vector<PetscInt> rows,
                           std::vector<PetscInt> columns)
  {
    const auto size = static_cast<PetscInt>(owned);
    Matrix matrix;
    check(MatCreate(comm, matrix.address()));
    check(MatSetSizes(matrix, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(matrix, block_size));
    check(MatSetType(matrix, MATAIJ));
    check(MatSetPreallocationCOO(matrix, static_cast<PetscInt>(rows.size()), rows.data(), columns.data()));
    check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    check(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
    return matrix;
  }

  Gather::Gather(Vec model, const std::vector<PetscInt> &indices) : count(indices.size())
  {
    const auto size = static_cast<PetscInt>(count);
    Handle<IS, ISDestroy> set;
    check(ISCreateGeneral(PETSC_COMM_SELF, size, indices.data(), PETSC_COPY_VALUES, set.address()));
    check(VecCreateSeq(PETSC_COMM_SELF, size, local.address()));
    check(VecScatterCreate(model, set, local, nullptr, scatter.address()));
  }

  std::vector<double> Gather::operator()(Vec vector) const
  {
    check(VecScatterBegin(scatter, vector, local, INSERT_VALUES, SCATTER_FORWARD));
    check(VecScatterEnd(scatter, vector, local, INSERT_VALUES, SCATTER_FORWARD));
    std::vector<double> values(count);
    const View entries(local);
    for (std::size_t i = 0; i < count; ++i)
      values[i] = entries[i];
    return values;
  }

  void Gather::add_to(Vec vector, const std::vector<double> &values) const
  {
    {
      const View entries(local);
      for (std::size_t i = 0; i < count; ++i)
        entries[i] = values[i];
    }
    check(VecScatterBegin(scatter, local, vector, ADD_VALUES, SCATTER_REVERSE));
    check(VecScatterEnd(scatter, local, vector, ADD_VALUES, SCATTER_REVERSE));
  }
} // namespace pitfront::petsc
