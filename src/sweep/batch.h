// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_BATCH_H
#define WIFI_POLICING_BATCH_H

#include "sweep/store.h"

#include <functional>

namespace ns3::policing
{

/// An experiment and how often to run it.
struct Point
{
    Experiment experiment;
    uint32_t runs{1};
    std::string runArguments{}; ///< for `wifi-policing run`, to repeat it but for engine and seed
};

/// Points that are made on demand, so that a large grid takes no memory.
struct Batch
{
    std::size_t size{0};
    std::function<Point(std::size_t)> at;
};

/// The part of a batch's runs that one process does: every `count`th, from `index` on.
struct Shard
{
    uint64_t index{0};
    uint64_t count{1};
};

/// The cores that this process may use.
unsigned AvailableCores();

struct Census
{
    uint64_t runs{0};    ///< in the shard
    uint64_t missing{0}; ///< of those, not in the store
    uint64_t foreign{0}; ///< in the store, but of no point of the batch
};

/// Makes every point, which validates it, and counts its runs.
Census TakeCensus(const Batch& batch, const StoreReader& store, const Shard& shard = {});

/**
 * Does the shard's runs that the store lacks, and appends them to it. A run that fails is reported
 * on standard error, and the rest go on.
 * @return how many failed
 * @throws std::system_error if the store cannot be written
 */
uint64_t CompleteBatch(const Batch& batch,
                       const std::filesystem::path& storeFolder,
                       unsigned jobs,
                       const Shard& shard = {});

/// The seconds that one core takes for a run, on average, from short trials of a few points.
double EstimateRunSeconds(const Batch& batch);

/// One word for a POSIX shell.
std::string ShellQuoted(const std::string& word);

} // namespace ns3::policing

#endif // WIFI_POLICING_BATCH_H
