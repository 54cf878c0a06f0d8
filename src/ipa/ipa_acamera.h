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
#include "ipa/controller.h"
#include "ipa/controls/control_table.h"
#include "ipa/plugins.h"
#include "ipc/channel.h"
#include "ipc/server.h"

namespace libcamera::ipa::acamera {

class IPAAcamera : public Server, private config::FileSource
{
public:
	int serve(UniqueFD socket) override;

private:
	config::FoundFile find(Kind kind, const std::string &name) override;

	bool dispatch(const Message &message);
	template<typename Contents> bool handleAs(const Message &message);

	void handle(const Init &init);
	void handle(const Configure &setup);
	void handle(const Start &start);
	void handle(const PrepareFrame &request);
	void handle(const Statistics &statistics);
	void handle(const FillMetadata &request);
	void handle(const Overrides &overrides);
	void handle(const Query &query);

	std::optional<Channel> channel_;
	std::unique_ptr<Controller> controller_;
	std::optional<ControlTable> controls_;
	std::optional<Plugins> plugins_;

	/* What the plans so far leave in the ISP; nothing is known of it at a start. */
	std::optional<c55::IspSettings> isp_;
	std::optional<FrameRecord> lastMeasured_;
	Seconds algorithmTime_{}; /* Since the last plan was sent. */
};

} /* namespace libcamera::ipa::acamera */
