// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/store.h"

#include "host/version.h"
#include "input/input-error.h"
#include "result/output-file.h"

#include <algorithm>
#include <boost/algorithm/hex.hpp>
#include <boost/algorithm/string.hpp>
#include <boost/crc.hpp>
#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

namespace ns3::policing
{
namespace
{

const std::string HEADER_STEM = "wifi-policing sweep store, format ";
constexpr int FORMAT = 2;
const std::string EXTENSION = ".log";

enum Field
{
    CHECKSUM,
    KEY,
    PROGRAM_VERSION,
    ENGINE,
    MODEL_VERSION,
    VALUES,
    GROUPS, ///< from format 2 on
    FIELDS
};

std::string
Checksum(std::string_view text)
{
    boost::crc_32_type crc;
    crc.process_bytes(text.data(), text.size());
    return fmt::format("{:08x}", crc.checksum());
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    boost::split(parts, text, [=](char letter) { return letter == separator; });
    return parts;
}

std::string
Header()
{
    return fmt::format("{}{}\t{}\t{}\n",
                       HEADER_STEM,
                       FORMAT,
                       fmt::join(MetricNames(), " "),
                       fmt::join(SeriesNames(), " "));
}

/// The fields of a line, or none if it is not whole.
std::vector<std::string>
Verify(const std::string& line, int format)
{
    const std::vector<std::string> fields = Split(line, '\t');
    const bool whole = fields.size() == (format == 1 ? GROUPS : FIELDS) &&
                       fields[KEY].size() == 2 * RunKey().size() &&
                       fields[CHECKSUM] == Checksum(line.substr(fields[CHECKSUM].size() + 1));
    return whole ? fields : std::vector<std::string>();
}

} // namespace

StoreReader::StoreReader(const std::filesystem::path& folder)
{
    if (std::filesystem::is_directory(folder))
    {
        for (const auto& file : std::filesystem::directory_iterator(folder))
        {
            if (file.path().extension() == EXTENSION)
            {
                Index(file.path());
            }
        }
    }
    // Two sweeps at once may both have done a run. They agree, and it counts once.
    // One that was done again for its missing metrics takes the place of the older.
    std::sort(m_index.begin(), m_index.end(), [&](const Entry& a, const Entry& b) {
        return a.key != b.key ? a.key < b.key : m_logs[a.file].complete > m_logs[b.file].complete;
    });
    m_index.erase(std::unique(m_index.begin(),
                              m_index.end(),
                              [](auto& a, auto& b) { return a.key == b.key; }),
                  m_index.end());
}

void
StoreReader::Index(const std::filesystem::path& path)
{
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
    }
    std::string line;
    std::getline(file, line);
    boost::trim_right(line);
    Log log{path, 1, StoreColumns::OfFormat1(), false};
    if (!file.eof() && boost::starts_with(line, HEADER_STEM) && line != HEADER_STEM + '1')
    {
        const std::vector<std::string> parts = Split(line.substr(HEADER_STEM.size()), '\t');
        if (parts.front() != std::to_string(FORMAT) || parts.size() != 3)
        {
            throw InputError(fmt::format("{}: is of store format {} as a later wifi-policing "
                                         "writes it; this one reads formats 1 to {}",
                                         path.string(),
                                         parts.front(),
                                         FORMAT));
        }
        log = {path, FORMAT, {Split(parts[1], ' '), Split(parts[2], ' ')}, false};
        log.complete = log.columns.AreComplete();
    }
    for (uint64_t offset = file.tellg(); std::getline(file, line); offset += line.size() + 1)
    {
        if (const auto fields = Verify(boost::trim_right_copy(line), log.format); !fields.empty())
        {
            Entry& entry = m_index.emplace_back(Entry{{}, m_logs.size(), offset});
            boost::algorithm::unhex(fields[KEY], entry.key.begin());
        }
    }
    m_logs.push_back(std::move(log));
}

std::size_t
StoreReader::Size() const
{
    return m_index.size();
}

const StoreReader::Entry*
StoreReader::Find(const RunKey& key) const
{
    const auto found = std::partition_point(m_index.begin(), m_index.end(), [&](const Entry& one) {
        return one.key < key;
    });
    return found != m_index.end() && found->key == key ? &*found : nullptr;
}

bool
StoreReader::Has(const RunKey& key) const
{
    return Find(key) != nullptr;
}

bool
StoreReader::HasComplete(const RunKey& key) const
{
    const Entry* entry = Find(key);
    return entry != nullptr && m_logs[entry->file].complete;
}

std::optional<StoreReader::Record>
StoreReader::Read(const RunKey& key)
{
    constexpr std::size_t MAX_OPEN_FILES = 128;
    const Entry* entry = Find(key);
    if (entry == nullptr)
    {
        return std::nullopt;
    }
    if (m_open.size() >= MAX_OPEN_FILES)
    {
        m_open.clear();
    }
    const Log& log = m_logs[entry->file];
    std::ifstream& file = m_open.try_emplace(entry->file, log.path, std::ios::binary).first->second;
    std::string line;
    std::getline(file.seekg(entry->offset), line);
    const std::vector<std::string> fields = Verify(boost::trim_right_copy(line), log.format);
    if (fields.empty())
    {
        throw std::runtime_error(log.path.string() + " changed while it was being read");
    }
    std::vector<double> values = DecodeValues(fields[VALUES]);
    const std::size_t groups =
        log.format == 1 ? GroupsInFormat1(values) : std::stoul(fields[GROUPS]);
    if (groups > 0 || log.columns.metrics != MetricNames() || log.columns.series != SeriesNames())
    {
        values = log.columns.ToCurrent(values, groups);
    }
    return Record{fields[PROGRAM_VERSION], std::move(values), log.format};
}

std::optional<StoreReader::Record>
StoreReader::Read(const RunKey& key, const Experiment& experiment)
{
    std::optional<Record> record = Read(key);
    if (record && record->format == 1)
    {
        RepairFormat1(experiment, record->values);
    }
    return record;
}

StoreWriter::StoreWriter(const std::filesystem::path& folder)
    : m_path(folder / (UniqueName() + EXTENSION))
{
    MakeFolder(folder);
}

StoreWriter::~StoreWriter()
{
    if (m_descriptor >= 0)
    {
        close(m_descriptor);
    }
}

// Nothing is appended after a failure, so a torn line is always the last of its file.
void
StoreWriter::Fail()
{
    m_error = m_error != 0 ? m_error : errno;
    throw std::system_error(m_error, std::generic_category(), "cannot write " + m_path.string());
}

void
StoreWriter::Append(const RunKey& key,
                    const Engine& engine,
                    const std::vector<double>& values,
                    std::size_t groups,
                    const std::string& modelVersion)
{
    const std::string record =
        fmt::format("{:02x}\t{}\t{}\t{}\t{}\t{}",
                    fmt::join(key, ""),
                    ProgramVersion(),
                    engine.Name(),
                    modelVersion.empty() ? engine.ModelVersion() : modelVersion,
                    EncodeValues(values),
                    groups);
    std::string text = fmt::format("{}\t{}\n", Checksum(record), record);

    const std::lock_guard lock(m_mutex);
    if (m_descriptor < 0 && m_error == 0)
    {
        m_descriptor = open(m_path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        text.insert(0, Header());
    }
    for (std::string_view rest = text; !rest.empty();)
    {
        const ssize_t written =
            m_descriptor < 0 || m_error != 0 ? -1 : write(m_descriptor, rest.data(), rest.size());
        if (written < 0)
        {
            Fail();
        }
        rest.remove_prefix(written);
    }
}

void
StoreWriter::Sync()
{
    const std::lock_guard lock(m_mutex);
    if (m_descriptor >= 0 && fsync(m_descriptor) != 0)
    {
        Fail();
    }
}

} // namespace ns3::policing
