// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_MEMORY_DECODER_H
#define POLICING_MEMORY_DECODER_H

#include "policing-shared-memory.h"

#include <string>

namespace ns3::policing
{

/**
 * The header, channel counters and station blocks of an image, as text for people.
 * @throws std::invalid_argument if it is not a well-formed image of this layout
 */
std::string DecodeMemory(const SharedMemory& memory);

} // namespace ns3::policing

#endif // POLICING_MEMORY_DECODER_H
