#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_metal(std::vector<Key> &keys)
    {
      using namespace formats;
      using Metal = Parameters::Metal;
      SectionKeys metal(keys, "Metal", &Parameters::metal);
      metal.add("Charge number", &Metal::charge_number, charge_number(),
                "The mean number z of electrons that a dissolving atom gives up.");
      metal.add("Solid concentration", &Metal::solid_concentration, solid_concentration(),
                "The moles c of metal in a volume of solid. A wall moves at i / (z F c).");
    }
  } // namespace

  const Section sections::metal = {declare_metal};
} // namespace pitfront
