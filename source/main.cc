#include <pitfront/simulation/program.h>

int main(int argc, char **argv)
{
  return pitfront::run_program(argc, argv);
}
