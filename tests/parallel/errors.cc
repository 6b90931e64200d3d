#include <pitfront/base/errors.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/parallel/newton.h>
#include <pitfront/parallel/sparse_matrix.h>

#include <gtest/gtest.h>

#include <numeric>

using namespace pitfront;

TEST(Ranks, AnErrorOnOneReachesAll)
{
  const bool last = mpi::rank(MPI_COMM_WORLD) == mpi::size(MPI_COMM_WORLD) - 1;
  const auto fail_with = [&](const auto &error)
  {
    mpi::together(MPI_COMM_WORLD,
                  [&]
                  {
                    if (last)
                      throw std::decay_t<decltype(error)>(error);
                  });
  };
  EXPECT_THROW(fail_with(InputError("a")), InputError);
  EXPECT_THROW(fail_with(StepFailure("b")), StepFailure);
  try
  {
    fail_with(std::out_of_range("the cause"));
    ADD_FAILURE();
  }
  catch (const RunError &error)
  {
    EXPECT_STREQ(error.what(), "the cause");
  }
}

TEST(Ranks, SharesCoverEverythingOnce)
{
  for (const std::size_t count : {0, 1, 2, 7})
  {
    const mpi::Share share(count, MPI_COMM_WORLD);
    std::vector<std::size_t> mine(share.size());
    std::iota(mine.begin(), mine.end(), share.begin);
    std::vector<std::size_t> expected(count);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(mpi::all_gather(mine, MPI_COMM_WORLD), expected);
  }
}

TEST(Newton, SolvesASystemThatTheFirstRankOwnsAndAllAddTo)
{
  // Each rank adds (2 1; 1 3) in five entries, and the right-hand side is that of x = (1, -2).
  const double ranks = mpi::size(MPI_COMM_WORLD);
  const bool owner = mpi::rank(MPI_COMM_WORLD) == 0;
  SparseMatrix matrix(MPI_COMM_WORLD, owner ? 2 : 0, 1, {1, 0}, {{1, 1}, {0, 1}, {1, 0}, {0, 0}, {0, 0}});
  matrix.set({2, 1, 1, 1, 2});
  const petsc::Vector load = petsc::vector_for(matrix);
  const petsc::Vector x = petsc::vector_for(matrix);
  const petsc::Gather gather(x, {0, 1});
  gather.add_to(load, {0, -5});

  Newton newton(matrix, "test_", Newton::Method::exact, 1e-12);
  ASSERT_TRUE(newton.solve_linear(load, x));
  EXPECT_NEAR(gather(x)[0], 1, 1e-9 * ranks);
  EXPECT_NEAR(gather(x)[1], -2, 1e-9 * ranks);

  NonlinearProblem throwing;
  throwing.residual = [](Vec, Vec) { throw StepFailure("from a callback"); };
  EXPECT_THROW(newton.solve(throwing, x, 1), StepFailure);
}
