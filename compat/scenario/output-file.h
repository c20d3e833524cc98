// SPDX-License-Identifier: GPL-2.0-only

#include "result/output-file.h"
