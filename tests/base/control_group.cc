#include <pitfront/base/control_group.h>

#include "support/folder.h"

#include <cmath>

namespace pitfront::testing
{
  using ControlGroup = InFolder;

  TEST_F(ControlGroup, ThereMayBeNoLimit)
  {
    EXPECT_EQ(bytes_of_control_group(folder), HUGE_VAL);
    write("proc/self/cgroup", "0::/user.slice\n");
    write("sys/fs/cgroup/user.slice/memory.max", "max\n");
    EXPECT_EQ(bytes_of_control_group(folder), HUGE_VAL);
  }

  TEST_F(ControlGroup, AJobLimitsItsTasksInVersion2)
  {
    write("proc/self/cgroup", "0::/slurm/job_7/step:0\n");
    write("sys/fs/cgroup/slurm/memory.max", "9000\n");
    write("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n");
    write("sys/fs/cgroup/slurm/job_7/step:0/memory.max", "max\n");
    write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    EXPECT_EQ(bytes_of_control_group(folder), 4000);
    write("sys/fs/cgroup/slurm/job_7/step:0/memory.max", "3000\n");
    EXPECT_EQ(bytes_of_control_group(folder), 3000);
  }

  TEST_F(ControlGroup, OnlyTheGroupOfMemoryCountsInVersion1)
  {
    write("proc/self/cgroup", "9:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n1:name=systemd:/\n0::/\n");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
    write("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "4000\n");
    EXPECT_EQ(bytes_of_control_group(folder), 4000);
  }

  TEST_F(ControlGroup, AContainerSeesItsGroupAsTheTop)
  {
    write("proc/self/cgroup", "4:hugetlb,memory:/docker/0123\n");
    write("sys/fs/cgroup/hugetlb,memory/memory.limit_in_bytes", "2000\n");
    EXPECT_EQ(bytes_of_control_group(folder), 2000);
  }
} // namespace pitfront::testing
