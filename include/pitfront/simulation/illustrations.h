#pragma once

#include <pitfront/output/files/directory.h>
#include <pitfront/output/record.h>

namespace pitfront
{
  /**
   * Adds to a summary what the report draws for the models that are not the paper's: grains and inclusions,
   * the polarization curve, and the concentration along the last front. Writes the grains for ParaView too.
   */
  void illustrate(RunSummary &summary, const Record &last, const Parameters &parameters,
                  const Microstructure &metal, const OutputDirectory &directory);
} // namespace pitfront
