#include <pitfront/base/control_group.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

namespace pitfront
{
  namespace
  {
    /// A container may be told the host's name of its group, and see that group as the top one.
    double least_limit(const std::filesystem::path &mount, std::filesystem::path group, const char *file)
    {
      double bytes = HUGE_VAL;
      for (group = group.relative_path();; group = group.parent_path())
      {
        if (double limit = 0; std::ifstream(mount / group / file) >> limit)
          bytes = std::min(bytes, limit);
        if (group.empty())
          return bytes;
      }
    }
  } // namespace

  double bytes_of_control_group(const std::filesystem::path &root)
  {
    const std::filesystem::path mounts = root / "sys/fs/cgroup";
    double bytes = HUGE_VAL;

    // Each line is NUMBER:CONTROLLERS:GROUP. Version 2 names no controller.
    std::ifstream lines(root / "proc/self/cgroup");
    for (std::string number, controllers, group; std::getline(lines, number, ':') &&
                                                 std::getline(lines, controllers, ':') &&
                                                 std::getline(lines, group);)
      if (controllers.empty())
        bytes = std::min(bytes, least_limit(mounts, group, "memory.max"));
      else if (("," + controllers + ",").find(",memory,") != std::string::npos)
        bytes = std::min(bytes, least_limit(mounts / controllers, group, "memory.limit_in_bytes"));
    return bytes;
  }
} // namespace pitfront
