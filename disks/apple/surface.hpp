#pragma once

// The installed name of the header below.
#include "disks/apple_surface.hpp"
