#pragma once

#include <pitfront/input/parameters.h>
#include <pitfront/material/kinetics.h>

#include <memory>
#include <string>

namespace pitfront
{
  /// What a case will start with, estimated without a mesh, so that a wrong unit shows before a job is
  /// queued.
  std::string preview(const Parameters &parameters, const std::shared_ptr<const Kinetics> &kinetics = {});
} // namespace pitfront
