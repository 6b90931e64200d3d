#include <pitfront/parallel/mpi.h>
#include <pitfront/parallel/petsc.h>

#include <algorithm>
#include <stdexcept>
#include <string>

namespace pitfront::petsc
{
  namespace
  {
    /// The detail is `char` up to PETSc 3.24, and `const char` after it.
    template <typename Char>
    std::string describe(PetscErrorCode code,
                         PetscErrorCode (*look_up)(PetscErrorCode, const char **, Char **))
    {
      const char *kind = nullptr;
      Char *detail = nullptr;
      static_cast<void>(look_up(code, &kind, &detail));
      return std::string(kind != nullptr ? kind : "error") + ": " + (detail != nullptr ? detail : "");
    }

    /// Like View, for a vector that PETSc has locked against writing.
    class ConstView
    {
    public:
      explicit ConstView(Vec vector_) : vector(vector_) { check(VecGetArrayRead(vector, &entries)); }
      ConstView(const ConstView &) = delete;
      ConstView &operator=(const ConstView &) = delete;
      ~ConstView() { static_cast<void>(VecRestoreArrayRead(vector, &entries)); }

      double operator[](std::size_t i) const { return entries[i]; }

    private:
      Vec vector;
      const PetscScalar *entries = nullptr;
    };
  } // namespace

  void check(PetscErrorCode code)
  {
    if (code == PETSC_ERR_MEM)
      throw std::bad_alloc();
    if (code != 0)
      throw std::runtime_error("PETSc: " + describe(code, PetscErrorMessage));
  }

  void prefer(const std::string &prefix, const std::string &name, const char *value)
  {
    const std::string option = "-" + prefix + name;
    PetscBool given = PETSC_FALSE;
    check(PetscOptionsHasName(nullptr, nullptr, option.c_str(), &given));
    if (given == PETSC_FALSE)
      check(PetscOptionsSetValue(nullptr, option.c_str(), value));

    // Asking marks it as used. Newer versions would otherwise warn at the end of an option that we have set.
    check(PetscOptionsHasName(nullptr, nullptr, option.c_str(), &given));
  }

  Vector vector_for(Mat matrix)
  {
    Vector vector;
    check(MatCreateVecs(matrix, vector.address(), nullptr));
    return vector;
  }

  Gather::Gather(Vec model, const std::vector<PetscInt> &indices)
  {
    PetscInt first = 0;
    PetscInt end = 0;
    check(VecGetOwnershipRange(model, &first, &end));
    owned = static_cast<std::size_t>(end - first);
    std::vector<PetscInt> others;
    places.reserve(indices.size());
    for (const PetscInt index : indices)
      if (first <= index && index < end)
        places.push_back(static_cast<unsigned>(index - first));
      else
      {
        places.push_back(static_cast<unsigned>(owned + others.size()));
        others.push_back(index);
      }
    if (mpi::size(PetscObjectComm(reinterpret_cast<PetscObject>(model))) == 1)
      return;

    const auto size = static_cast<PetscInt>(others.size());
    Handle<IS, ISDestroy> set;
    check(ISCreateGeneral(PETSC_COMM_SELF, size, others.data(), PETSC_COPY_VALUES, set.address()));
    check(VecCreateSeq(PETSC_COMM_SELF, size, foreign.address()));
    check(VecScatterCreate(model, set, foreign, nullptr, scatter.address()));
  }

  std::vector<double> Gather::operator()(Vec vector) const
  {
    if (scatter != nullptr)
    {
      check(VecScatterBegin(scatter, vector, foreign, INSERT_VALUES, SCATTER_FORWARD));
      check(VecScatterEnd(scatter, vector, foreign, INSERT_VALUES, SCATTER_FORWARD));
    }
    const ConstView mine(vector);
    const ConstView others(scatter != nullptr ? foreign : vector);
    std::vector<double> values(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
      values[i] = places[i] < owned ? mine[places[i]] : others[places[i] - owned];
    return values;
  }

  void Gather::add_to(Vec vector, const std::vector<double> &values) const
  {
    {
      const View mine(vector);
      for (std::size_t i = 0; i < places.size(); ++i)
        if (places[i] < owned)
          mine[places[i]] += values[i];
    }
    if (scatter == nullptr)
      return;
    {
      const View others(foreign);
      for (std::size_t i = 0; i < places.size(); ++i)
        if (places[i] >= owned)
          others[places[i] - owned] = values[i];
    }
    check(VecScatterBegin(scatter, foreign, vector, ADD_VALUES, SCATTER_REVERSE));
    check(VecScatterEnd(scatter, foreign, vector, ADD_VALUES, SCATTER_REVERSE));
  }
} // namespace pitfront::petsc
