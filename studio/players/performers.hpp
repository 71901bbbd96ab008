#pragma once

#include "studio/players/player.hpp"

// Each player's Player::perform.
namespace tone65 {

// table_scan_player.cpp
std::unique_ptr<Performance> performTableScan(const PlayRequest& request, Host& host);
std::unique_ptr<Performance> performOnAppleDac(const PlayRequest& request, Host& host);

// instrument_player.cpp
std::unique_ptr<Performance> performWithInstruments(const PlayRequest& request, Host& host);

// sequence_player.cpp
std::unique_ptr<Performance> performOnSpeaker(const PlayRequest& request, Host& host);
std::unique_ptr<Performance> performOnAlf(const PlayRequest& request, Host& host);
std::unique_ptr<Performance> performOnMountain(const PlayRequest& request, Host& host);

// dsp_player.cpp
std::unique_ptr<Performance> performOnDsp(const PlayRequest& request, Host& host);

// delayed_player.cpp. It synthesizes the whole sound first, which takes a while.
std::unique_ptr<Performance> performDelayed(const PlayRequest& request, Host& host);

}  // namespace tone65
