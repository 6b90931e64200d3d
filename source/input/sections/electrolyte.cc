#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_electrolyte(std::vector<Key> &keys)
    {
      using namespace formats;
      using Electrolyte = Parameters::Electrolyte;
      SectionKeys electrolyte(keys, "Electrolyte", &Parameters::electrolyte);
      electrolyte.add(
          "Conductivity", &Electrolyte::conductivity, real(quantities::conductivity, {1e-6, 1e12}),
          "The conductivity sigma of the solution. The default is inferred: the paper gives none.");
      electrolyte.add("Temperature", &Electrolyte::temperature, real(quantities::temperature, {150, 2000}),
                      "The temperature T in the rate law. Write degC after a value in Celsius.");
    }
  } // namespace

  const Section sections::electrolyte = {declare_electrolyte};
} // namespace pitfront
