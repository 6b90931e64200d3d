#include <pitfront/simulation/program.h>

/// The same current density at any potential, as under a film that limits it.
class ConstantCurrent final : public pitfront::Kinetics
{
public:
  pitfront::CurrentDensity current_density(double /*electrode_potential*/,
                                           double /*corrosion_potential*/) const override
  {
    return {2000, 0};
  }
};

int main(int argc, char **argv)
{
  return pitfront::run_program(argc, argv, std::make_shared<ConstantCurrent>());
}
