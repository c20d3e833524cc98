// SPDX-License-Identifier: GPL-2.0-only

#include "input/source-text.h"
