// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_MEASURING_H
#define WIFI_POLICING_MEASURING_H

#include <benchmark/benchmark.h>
#include <ctime>
#include <stdexcept>

namespace ns3::policing::test
{

/// The processor time that a call takes, in seconds.
template <typename Function>
double
CpuSeconds(Function function)
{
    const std::clock_t start = std::clock();
    function();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The peak resident memory, in MB, of the built command with these arguments.
inline double
PeakMegabytes(const std::string& arguments)
{
    // GNU time starts it from a small process, so the peak is not inherited from this one.
    const std::string command =
        "/usr/bin/time -f %M '" COMMAND "' " + arguments + " 2>&1 >/dev/null | tail -n 1";
    FILE* output = popen(command.c_str(), "r");
    double kilobytes = 0;
    const bool read = output != nullptr && std::fscanf(output, "%lf", &kilobytes) == 1;
    if (output == nullptr || pclose(output) != 0 || !read)
    {
        throw std::runtime_error("cannot measure " + command);
    }
    return kilobytes / 1024;
}

/// Each benchmark here times its own runs and reports ratios, so one iteration is enough.
#define ONCE(function) BENCHMARK(function)->Iterations(1)->Unit(benchmark::kSecond)

} // namespace ns3::policing::test

#endif // WIFI_POLICING_MEASURING_H
