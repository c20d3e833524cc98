// SPDX-License-Identifier: GPL-2.0-only

// The libFuzzer target that scripts/fuzz builds.

#include "read-anything.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    ns3::policing::test::ReadAnything({data, data + size});
    return 0;
}
