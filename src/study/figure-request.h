// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_FIGURE_REQUEST_H
#define WIFI_POLICING_FIGURE_REQUEST_H

#include <string>
#include <vector>

namespace ns3::policing
{

/// Which figures to make, and how. The fields are the options of `wifi-policing figures`.
struct FigureRequest
{
    std::vector<int> numbers;
    std::string out;
    std::string engine;
    bool full{false};
    std::vector<std::string> assignments;
    unsigned jobs{1};
};

} // namespace ns3::policing

#endif // WIFI_POLICING_FIGURE_REQUEST_H
