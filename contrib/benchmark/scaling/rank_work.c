/* Preloaded into an MPI program: each rank's processor time outside MPI, from MPI_Init to MPI_Finalize. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static double start, inside;
static long collectives;

static double now(void)
{
  struct timespec t;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Every argument of these calls is an integer or a pointer, so twelve words pass any of them on. */
#define WORDS long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k, long l
typedef int (*Call)(WORDS);
#define WRAP(name, after)                                                                                   \
  int MPI_##name(WORDS)                                                                                     \
  {                                                                                                         \
    static Call call;                                                                                       \
    if (!call)                                                                                              \
      call = (Call)dlsym(RTLD_NEXT, "PMPI_" #name);                                                         \
    const double before = now();                                                                            \
    const int status = call(a, b, c, d, e, f, g, h, i, j, k, l);                                            \
    after;                                                                                                  \
    inside += now() - before;                                                                               \
    return status;                                                                                          \
  }
#define WAITS(name) WRAP(name, )
#define COLLECTIVE(name) WRAP(name, ++collectives)
#define POLLS(name, found) WRAP(name, if (!*(int *)found) usleep(100))

COLLECTIVE(Allreduce) COLLECTIVE(Reduce) COLLECTIVE(Bcast) COLLECTIVE(Barrier) COLLECTIVE(Allgather)
COLLECTIVE(Allgatherv) COLLECTIVE(Gather) COLLECTIVE(Gatherv) COLLECTIVE(Scatter) COLLECTIVE(Scatterv)
COLLECTIVE(Alltoall) COLLECTIVE(Alltoallv) COLLECTIVE(Scan) COLLECTIVE(Exscan) COLLECTIVE(Reduce_scatter)
COLLECTIVE(Reduce_scatter_block) COLLECTIVE(Comm_dup) COLLECTIVE(Comm_split) COLLECTIVE(Comm_create)
COLLECTIVE(Comm_split_type) COLLECTIVE(Neighbor_alltoallv)
WAITS(Send) WAITS(Ssend) WAITS(Recv) WAITS(Sendrecv) WAITS(Probe) WAITS(Wait) WAITS(Waitall) WAITS(Waitany)
WAITS(Waitsome) WAITS(Win_fence)
POLLS(Iprobe, d) POLLS(Test, b) POLLS(Testall, c) POLLS(Testany, d) POLLS(Testsome, c)
WRAP(Init, start = now(); inside = before - start)
WRAP(Init_thread, start = now(); inside = before - start)

/* Stands in for std::chrono::steady_clock::now(), so that the phases in pitfront's log are in the same time. */
long steady_now(void) __asm__("_ZNSt6chrono3_V212steady_clock3nowEv");
long steady_now(void)
{
  return (long)(1e9 * (now() - inside));
}

int MPI_Finalize(void)
{
  struct rusage use;
  getrusage(RUSAGE_SELF, &use);
  FILE *out = fopen(getenv("RANK_WORK_FILE"), "a");
  fprintf(out, "%f %ld %ld\n", now() - start - inside, use.ru_maxrss / 1024, collectives);
  fclose(out);
  return ((int (*)(void))dlsym(RTLD_NEXT, "PMPI_Finalize"))();
}
