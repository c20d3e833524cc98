// SPDX-License-Identifier: GPL-2.0-only

#include "input/value.h"
