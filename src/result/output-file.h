// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_OUTPUT_FILE_H
#define WIFI_POLICING_OUTPUT_FILE_H

#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

namespace ns3::policing
{

/// A file that appears under its name whole, or not at all. Failures throw std::system_error.
class OutputFile
{
  public:
    explicit OutputFile(std::filesystem::path path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void Write(std::string_view text);
    void WriteCsvRow(const std::vector<std::string>& cells);

    /// Replaces what was there under the name. Without this call, nothing changes.
    void Commit();

  private:
    [[noreturn]] void Fail() const;

    std::filesystem::path m_path;
    std::filesystem::path m_draft;
    std::FILE* m_file;
};

void WriteFile(const std::filesystem::path& path, std::string_view text);

/// Creates the folder and its parents. @throws InputError if the path cannot be a folder
void MakeFolder(const std::filesystem::path& folder);

/// Text that no other process, on this machine or another, comes up with.
std::string UniqueName();

/// A cell of the program's own text, in quotes if it needs them.
std::string CsvQuoted(const std::string& cell);

/// A cell of a user's text. An apostrophe goes before what a spreadsheet would take for a formula.
std::string CsvText(const std::string& text);

/// A cell that pandas and R read as a number; empty for NaN.
std::string CsvNumber(double number);

} // namespace ns3::policing

#endif // WIFI_POLICING_OUTPUT_FILE_H
