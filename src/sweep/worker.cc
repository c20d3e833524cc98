// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/worker.h"

#include "scenario/reader.h"
#include "scenario/source-text.h"
#include "scenario/writer.h"

#include <boost/algorithm/string/trim.hpp>
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/exe.hpp>
#include <boost/process/io.hpp>
#include <csignal>
#include <fmt/format.h>
#include <mutex>
#include <sstream>
#include <sys/mman.h>
#include <sys/prctl.h>

namespace ns3::policing
{
namespace
{

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Files in memory, where pipes would stall once a sibling worker inherited their other end.
File
MemoryFile(const std::string& contents = "")
{
    File file(fdopen(memfd_create("wifi-policing", MFD_CLOEXEC), "w+"), &std::fclose);
    if (!file || std::fputs(contents.c_str(), file.get()) < 0 ||
        std::fseek(file.get(), 0, SEEK_SET) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot talk to a worker");
    }
    return file;
}

std::string
Contents(const File& file)
{
    const std::string path = fmt::format("/proc/self/fd/{}", fileno(file.get()));
    return boost::trim_copy(ReadBytes(path, std::numeric_limits<std::size_t>::max()));
}

} // namespace

std::vector<double>
MeasureInWorker(const Experiment& experiment, uint64_t seed)
{
    namespace process = boost::process;
    const File input = MemoryFile(fmt::format("{} {} {:d} {:d}\n{}",
                                              experiment.engine->Name(),
                                              seed,
                                              experiment.baseline,
                                              experiment.series,
                                              CanonicalToml(experiment.scenario)));
    const File output = MemoryFile();
    const File errors = MemoryFile();

    static std::mutex launching; // Boost.Process opens a pipe of its own without O_CLOEXEC
    std::unique_lock lock(launching);
    process::child worker(process::exe = "/proc/self/exe",
                          process::args = std::vector{WORKER_COMMAND},
                          (process::std_in < input.get()),
                          (process::std_out > output.get()),
                          (process::std_err > errors.get()));
    lock.unlock();
    worker.wait();

    const int status = worker.native_exit_code();
    if (status != 0)
    {
        const std::string said = Contents(errors);
        throw std::runtime_error((WIFSIGNALED(status)
                                      ? fmt::format("killed by signal {}", WTERMSIG(status))
                                      : fmt::format("exit status {}", WEXITSTATUS(status))) +
                                 (said.empty() ? "" : ": " + said));
    }
    return DecodeValues(Contents(output));
}

void
ServeAsWorker()
{
    prctl(PR_SET_PDEATHSIG, SIGKILL); // a sweep that is killed leaves no worker behind
    const std::string request = ReadBytes("-");
    const std::size_t firstLineEnd = request.find('\n');
    std::istringstream firstLine(request.substr(0, firstLineEnd));
    std::string engine;
    uint64_t seed = 0;
    Experiment experiment;
    firstLine >> engine >> seed >> experiment.baseline >> experiment.series;
    experiment.engine = &FindEngine(engine);
    experiment.scenario = ParseScenario(request.substr(firstLineEnd + 1));
    fmt::print("{}\n", EncodeValues(Measure(experiment, seed)));
}

} // namespace ns3::policing
