// SPDX-License-Identifier: GPL-2.0-only

#include "result/output-file.h"

#include "input/input-error.h"

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <random>
#include <unistd.h>
#include <utility>

namespace ns3::policing
{

namespace
{

/// A pipe or a device, such as /dev/stdout, must be written to and not replaced.
bool
IsStream(const std::filesystem::path& path)
{
    std::error_code ignored;
    const std::filesystem::path folder = path.parent_path();
    return folder == "/dev" || folder == "/dev/fd" || std::filesystem::is_fifo(path, ignored);
}

} // namespace

OutputFile::OutputFile(std::filesystem::path path)
    : m_path(std::move(path)),
      m_draft(IsStream(m_path)
                  ? ""
                  : m_path.parent_path() /
                        fmt::format(".{}.{}.part", m_path.filename().string(), UniqueName())),
      m_file(m_draft.empty() ? std::fopen(m_path.c_str(), "ab")
                             : std::fopen(m_draft.c_str(), "wbx"))
{
    if (m_file == nullptr)
    {
        Fail();
    }
}

OutputFile::~OutputFile()
{
    if (m_file != nullptr)
    {
        std::fclose(m_file);
    }
    std::remove(m_draft.c_str());
}

void
OutputFile::Fail() const
{
    throw std::system_error(errno, std::generic_category(), "cannot write " + m_path.string());
}

void
OutputFile::Write(std::string_view text)
{
    if (std::fwrite(text.data(), 1, text.size(), m_file) != text.size())
    {
        Fail();
    }
}

void
OutputFile::WriteCsvRow(const std::vector<std::string>& cells)
{
    Write(fmt::format("{}\n", fmt::join(cells, ",")));
}

void
OutputFile::Commit()
{
    const bool replaces = !m_draft.empty();
    if (std::fflush(m_file) != 0 || (replaces && fsync(fileno(m_file)) != 0) ||
        std::fclose(std::exchange(m_file, nullptr)) != 0 ||
        (replaces && std::rename(m_draft.c_str(), m_path.c_str()) != 0))
    {
        Fail();
    }
}

void
WriteFile(const std::filesystem::path& path, std::string_view text)
{
    OutputFile file(path);
    file.Write(text);
    file.Commit();
}

void
MakeFolder(const std::filesystem::path& folder)
{
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error == std::errc::no_space_on_device)
    {
        throw std::system_error(error, "cannot create " + folder.string());
    }
    if (error)
    {
        throw InputError(
            fmt::format("{}: cannot be an output folder: {}", folder.string(), error.message()));
    }
}

std::string
UniqueName()
{
    std::random_device random;
    return fmt::format("{:08x}{:08x}", random(), random());
}

std::string
CsvText(const std::string& text)
{
    const bool formula = text.find_first_of("=+-@") == text.find_first_not_of(' ') && !text.empty();
    return CsvQuoted(formula ? '\'' + text : text);
}

std::string
CsvQuoted(const std::string& cell)
{
    return cell.find_first_of(",\";# ") == std::string::npos
               ? cell
               : '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"';
}

std::string
CsvNumber(double number)
{
    if (std::isinf(number))
    {
        return number < 0 ? "-Inf" : "Inf";
    }
    return std::isnan(number) ? "" : fmt::format("{:.9g}", number);
}

} // namespace ns3::policing
