// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_TABLE_H
#define WIFI_POLICING_TABLE_H

#include "result/statistics.h"

#include <string>
#include <vector>

namespace ns3::policing
{

/// Rows of text, laid out for a terminal or for Markdown.
class Table
{
  public:
    explicit Table(std::vector<std::string> header);

    void AddRow(std::vector<std::string> cells);

    /// The first `leftColumns` are aligned left, and the rest right.
    std::string ToText(std::size_t leftColumns = 1) const;
    std::string ToMarkdown() const;
    std::string ToCsv() const;

  private:
    std::vector<std::vector<std::string>> m_rows;
};

/// The mean, and its interval if there is one; a dash if nothing was measured.
std::string FormatEstimate(const Estimate& estimate, int decimals);

} // namespace ns3::policing

#endif // WIFI_POLICING_TABLE_H
