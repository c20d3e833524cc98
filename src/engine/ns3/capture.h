// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_CAPTURE_H
#define WIFI_POLICING_CAPTURE_H

#include "engine/ns3/network.h"

#include <filesystem>

namespace ns3::policing::full
{

/**
 * Writes what each AP hears and sends to a radiotap file. Every frame has the time of its end.
 * @param first the file of the first AP's first link; the others go beside it
 */
void Capture(const Network& network, const std::filesystem::path& first);

} // namespace ns3::policing::full

#endif // WIFI_POLICING_CAPTURE_H
