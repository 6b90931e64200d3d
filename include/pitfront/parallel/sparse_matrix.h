#pragma once

#include <pitfront/parallel/petsc.h>

#include <array>

namespace pitfront
{
  /**
   * A symmetric PETSc matrix that is filled from a list of entries, which may repeat and may belong to other
   * ranks. It does what PETSc's own assembly by coordinates does, but sorts by counting and is laid out five
   * times faster, which matters when the mesh is refined at every step. Every call is collective.
   */
  class SparseMatrix
  {
  public:
    /// A row and a column, as places in `indices`.
    using Entry = std::array<unsigned, 2>;

    /// This rank owns `owned` rows, and `indices` lists the rows and columns that it has entries for.
    SparseMatrix(MPI_Comm comm, std::size_t owned, int block_size, std::vector<PetscInt> indices_,
                 const std::vector<Entry> &entries);

    /// Takes a value for each entry, in their order.
    void set(const std::vector<double> &values);

    /// The same without the list: `fill` is given a function to call with each value in turn.
    template <typename Fill>
    void assemble(const Fill &fill)
    {
      std::vector<double> sums(columns.size(), 0.0);
      const unsigned *slot = slots.data();
      fill([&](double value) { sums[*slot++] += value; });
      load(sums);
    }

    operator Mat() const { return matrix; }

  private:
    void load(const std::vector<double> &sums);
    void compress(const std::vector<Entry> &entries);
    void preallocate(MPI_Comm comm, PetscInt owned);

    /// The distinct entries, in compressed rows, and the place of each given entry among them.
    std::vector<PetscInt> indices;
    std::vector<unsigned> row_start;
    std::vector<PetscInt> columns;
    std::vector<unsigned> slots;

    petsc::Matrix matrix;
  };
} // namespace pitfront
