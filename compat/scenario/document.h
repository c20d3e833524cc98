// SPDX-License-Identifier: GPL-2.0-only

#include "input/document.h"
