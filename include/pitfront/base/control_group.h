#pragma once

#include <filesystem>

namespace pitfront
{
  /**
   * The memory that a batch system or a container allows this process: the least limit on its control group
   * and on those above it, of version 1 or 2. It is infinite if there is none. `root` holds proc/ and sys/.
   */
  double bytes_of_control_group(const std::filesystem::path &root = "/");
} // namespace pitfront
