#include <pitfront/parallel/mpi.h>

#include <deal.II/base/mpi.h>

#include <gtest/gtest.h>
#include <petscsys.h>

int main(int argc, char **argv)
{
  ::testing::InitGoogleTest(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize session(argc, argv, 1);
  PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);

  return pitfront::mpi::any(RUN_ALL_TESTS() != 0, MPI_COMM_WORLD) ? 1 : 0;
}
