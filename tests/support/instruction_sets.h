#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace pitfront
{
  /// Runs a check with each set of vector instructions that this processor has, and with none.
  template <typename Check>
  void with_each_instruction_set(const Check &check)
  {
    for (const auto target : hwy::SupportedAndGeneratedTargets())
    {
      SCOPED_TRACE(hwy::TargetName(target));
      hwy::SetSupportedTargetsForTest(target);
      check();
    }
    hwy::SetSupportedTargetsForTest(0);
  }
} // namespace pitfront
