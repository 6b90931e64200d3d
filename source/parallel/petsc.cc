#include <pitfront/parallel/petsc.h>

#include <algorithm>
#include <stdexcept>
#include <string>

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
