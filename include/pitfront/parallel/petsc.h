#pragma once

#include <petscmat.h>

#include <string>
#include <utility>
#include <vector>

/// Ownership and error handling for the objects of PETSc's C interface. Making and destroying one is
/// collective.
namespace pitfront::petsc
{
  /// Turns an error code into an exception.
  void check(PetscErrorCode code);

  /// Sets an option unless the user has.
  void prefer(const std::string &prefix, const std::string &name, const char *value);

  template <typename T, PetscErrorCode (*Destroy)(T *)>
  class Handle
  {
  public:
    Handle() = default;
    Handle(Handle &&other) noexcept : object(std::exchange(other.object, nullptr)) {}

    Handle &operator=(Handle &&other) noexcept
    {
      std::swap(object, other.object);
      return *this;
    }

    ~Handle() { Destroy(&object); }

    operator T() const { return object; }

    /// For the PETSc function that creates the object.
    T *address() { return &object; }

  private:
    T object = nullptr;
  };

  using Vector = Handle<Vec, VecDestroy>;
  using Matrix = Handle<Mat, MatDestroy>;

  /// The entries of a vector that this rank owns, for as long as the view lives.
  class View
  {
  public:
    explicit View(Vec vector_) : vector(vector_) { check(VecGetArray(vector, &entries)); }
    View(const View &) = delete;
    View &operator=(const View &) = delete;
    ~View() { VecRestoreArray(vector, &entries); }

    double &operator[](std::size_t i) const { return entries[i]; }

  private:
    Vec vector;
    PetscScalar *entries = nullptr;
  };

  /// A vector that a matrix can multiply.
  Vector vector_for(Mat matrix);

  /// Moves values between chosen entries of distributed vectors and an array on this rank.
  class Gather
  {
  public:
    Gather(Vec model, const std::vector<PetscInt> &indices);

    /// The chosen entries of a vector.
    std::vector<double> operator()(Vec vector) const;

    /// Adds a value to each chosen entry.
    void add_to(Vec vector, const std::vector<double> &values) const;

  private:
    /// For each chosen entry: its place among those that this rank owns, or after them among the others.
    std::vector<unsigned> places;
    std::size_t owned = 0;

    /// For the others. There are none on one rank.
    Vector foreign;
    Handle<VecScatter, VecScatterDestroy> scatter;
  };
} // namespace pitfront::petsc
