// SPDX-License-Identifier: GPL-2.0-only

#include "result/table.h"

#include "result/output-file.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ns3::policing
{

Table::Table(std::vector<std::string> header)
    : m_rows{std::move(header)}
{
}

void
Table::AddRow(std::vector<std::string> cells)
{
    m_rows.push_back(std::move(cells));
}

std::string
Table::ToText(std::size_t leftColumns) const
{
    const auto startsCharacter = [](char byte) { return (byte & 0xC0) != 0x80; };
    std::vector<std::ptrdiff_t> widths(m_rows.front().size());
    for (const auto& row : m_rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] =
                std::max(widths[i], std::count_if(row[i].begin(), row[i].end(), startsCharacter));
        }
    }
    std::string text;
    for (const auto& row : m_rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            text += i < leftColumns ? fmt::format("{:<{}}  ", row[i], widths[i])
                                    : fmt::format("{:>{}}  ", row[i], widths[i]);
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

std::string
Table::ToMarkdown() const
{
    auto rows = m_rows;
    rows.emplace(rows.begin() + 1, rows.front().size(), "---");
    std::string text;
    for (const auto& row : rows)
    {
        text += fmt::format("| {} |\n", fmt::join(row, " | "));
    }
    return text;
}

std::string
Table::ToCsv() const
{
    std::string text;
    for (std::vector<std::string> row : m_rows)
    {
        for (std::string& cell : row)
        {
            cell = CsvQuoted(cell);
        }
        text += fmt::format("{}\n", fmt::join(row, ","));
    }
    return text;
}

std::string
FormatEstimate(const Estimate& estimate, int decimals)
{
    if (std::isnan(estimate.Mean()))
    {
        return "-";
    }
    const std::string mean = fmt::format("{:.{}f}", estimate.Mean(), decimals);
    return std::isnan(estimate.Ci95())
               ? mean
               : fmt::format("{} \u00B1 {:.{}f}", mean, estimate.Ci95(), decimals);
}

} // namespace ns3::policing
