/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA: it answers the handler's messages
 */

#pragma once

#include <memory>
#include <optional>

#include "config/file_search.h"
#include "ipa/c55/adaptor.h"
#include "ipa/controls/control_table.h"
#include "ipa/log_sink.h"
#include "ipa/plugins.h"
#include "ipc/channel.h"
#include "ipc/server.h"

namespace libcamera::ipa::acamera {

namespace base = ::acamera::base;
namespace c55 = ::acamera::c55;
namespace config = ::acamera::config;

/** \brief Connects the handler's messages to the core, through the table of controls and the C55's adaptor */
class IPAAcamera : public Server, private config::FileSource
{
public:
	int serve(UniqueFD socket) override;

private:
	int load(Kind kind, const std::string &name, config::File &file, base::ErrorLog &log) override;
	int loadTuning(const ::acamera::sensors::Traits &sensor, const std::vector<TuningEdit> &edits,
		       core::Tuning &tuning, base::ErrorLog &log);
	void adaptToController();
	void applyControls(const ControlList &controls);

	bool dispatch(const Message &message);
	template<typename Contents> bool handleAs(const Message &message);

	void handle(const Init &init);
	void handle(const Configure &setup);
	void handle(const Retune &retune);
	void handle(const Start &start);
	void handle(const PrepareFrame &request);
	void handle(const Statistics &statistics);
	void handle(const FillMetadata &request);
	void handle(const Overrides &overrides);
	void handle(const Query &query);

	LibcameraLogSink logSink_;
	std::optional<Channel> channel_;
	c55::Driver driver_;
	std::array<c55::YuvStandard, c55::kPipes> yuv_{};
	Overrides overrides_;

	std::unique_ptr<core::Controller> controller_;
	std::optional<ControlTable> controls_;
	std::optional<c55::Adaptor> adaptor_;
	std::optional<Plugins> plugins_;

	/* What the frames so far leave in the ISP; nothing is known of it at a start. */
	std::optional<c55::IspSettings> isp_;
	core::Statistics incoming_;
	std::optional<Measurement> measurement_;
	std::optional<core::FrameRecord> lastMeasured_;
	core::Seconds algorithmTime_{}; /* Since the last frame was prepared. */
};

} /* namespace libcamera::ipa::acamera */
