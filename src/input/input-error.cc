// SPDX-License-Identifier: GPL-2.0-only

#include "input/input-error.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <numeric>

namespace ns3::policing
{
namespace
{

std::size_t
EditDistance(const std::string& from, const std::string& to)
{
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j)
        {
            const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string
Nearest(const std::string& name, const std::vector<std::string>& known)
{
    constexpr std::size_t LONGER_THAN_ANY_KEY = 200;
    const std::string typed = boost::to_lower_copy(name.substr(0, LONGER_THAN_ANY_KEY));
    const auto distance = [&](const std::string& candidate) {
        // A key in the wrong table is nearest to the same key in the right one.
        const auto leaf = [](const std::string& key) { return key.substr(key.rfind('.') + 1); };
        return std::min(2 * EditDistance(typed, candidate),
                        2 * EditDistance(leaf(typed), leaf(candidate)) + 1);
    };
    const auto nearest = std::min_element(known.begin(), known.end(), [&](auto& a, auto& b) {
        return distance(a) < distance(b);
    });
    return nearest == known.end() ? "" : *nearest;
}

} // namespace ns3::policing
