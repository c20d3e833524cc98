// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_STORE_H
#define WIFI_POLICING_STORE_H

#include "sweep/run-identity.h"
#include "sweep/store-columns.h"

#include <filesystem>
#include <fstream>
#include <mutex>

namespace ns3::policing
{

// A store is a folder of append-only logs, one for each process that ever wrote to it. No file has
// two writers, so nothing is locked, and a line without its checksum is one that was cut short.
// docs/sweeps.md has the format.

/// The runs that a store held when it was opened.
class StoreReader
{
  public:
    struct Record
    {
        std::string programVersion;
        std::vector<double> values; ///< for a Measurement; NaN where an older release kept none
        int format{0};
    };

    /// A folder that does not exist is empty. @throws InputError for a later format
    explicit StoreReader(const std::filesystem::path& folder);

    std::size_t Size() const;
    bool Has(const RunKey& key) const;

    /// Whether it has the run with every metric of this release.
    bool HasComplete(const RunKey& key) const;

    std::optional<Record> Read(const RunKey& key);

    /// The same, without what an older release got wrong in this experiment.
    std::optional<Record> Read(const RunKey& key, const Experiment& experiment);

  private:
    struct Entry
    {
        RunKey key;
        uint64_t file : 24;
        uint64_t offset : 40;
    };

    struct Log
    {
        std::filesystem::path path;
        int format;
        StoreColumns columns;
        bool complete;
    };

    void Index(const std::filesystem::path& path);
    const Entry* Find(const RunKey& key) const;

    std::vector<Log> m_logs;
    std::vector<Entry> m_index; ///< sorted, each key once
    std::map<uint64_t, std::ifstream> m_open;
};

/// This process's log. Any thread may append.
class StoreWriter
{
  public:
    /// The log is created with its first record.
    explicit StoreWriter(const std::filesystem::path& folder);
    ~StoreWriter();
    StoreWriter(const StoreWriter&) = delete;
    StoreWriter& operator=(const StoreWriter&) = delete;

    /**
     * Once it returns, the record outlives this process.
     * @param groups of the scenario; 0 ties the values to this release's columns
     * @param modelVersion for the scenario; by default the engine's own
     * @throws std::system_error
     */
    void Append(const RunKey& key,
                const Engine& engine,
                const std::vector<double>& values,
                std::size_t groups = 0,
                const std::string& modelVersion = {});

    /// Makes the records outlive this machine, and reports errors that were deferred until now.
    void Sync();

  private:
    [[noreturn]] void Fail();

    std::filesystem::path m_path;
    std::mutex m_mutex;
    int m_descriptor{-1};
    int m_error{0};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_STORE_H
