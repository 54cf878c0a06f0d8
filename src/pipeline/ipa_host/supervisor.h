/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keep a camera supplied with an IPA, whatever becomes of each
 */

#pragma once

#include <list>

#include "pipeline/ipa_host/control_history.h"
#include "pipeline/ipa_host/fallback_ipa.h"
#include "pipeline/ipa_host/ipa_instance.h"
#include "pipeline/ipa_host/ipa_link.h"

namespace libcamera::acamera {

class ControlSocket;
class Recorder;

class Supervisor : public IpaLink
{
public:
	using Reply = std::function<void(const ipc::Answer &answer)>;

	Supervisor(std::string program, std::string module, const std::string &tuningFile, const std::string &model);
	~Supervisor() override;

	std::optional<ipc::Ready> init(const ipc::Init &camera) override;
	std::optional<ControlInfoMap> configure(const ipc::Configure &setup) override;
	int start(const ControlList &controls) override;
	void stop() override;

	void prepareFrame(uint32_t id, const ControlList &controls) override;
	void processStatistics(const ipc::Statistics &statistics) override;
	void fillMetadata(const ipc::FillMetadata &request) override;

	void acquire() override;
	void release() override;

	/* For live control. */
	const IpaRecipe &recipe() const { return recipe_; }
	const ipc::Overrides &overrides() const { return overrides_; }
	bool streaming() const { return streaming_; }
	void setOverrides(const ipc::Overrides &overrides);
	/* A new IPA takes over once it has loaded. If it cannot, nothing changes. */
	void replace(IpaRecipe recipe, Reply reply);
	void query(const ipc::Query &question, const Reply &reply);

	Signal<> statisticsSent;
	/* Each IPA's, from its Init on. */
	Signal<const ipc::Message &> traffic;

private:
	bool running() const { return ipa_ && !ipa_->failure(); }
	bool ensureRunning();
	void launchSuccessor(IpaRecipe recipe);
	void successorReady();
	void successorFailed();
	void promoteSuccessor();
	void ipaFailed();
	void scheduleRestart(const IpaInstance &failedOne);

	void askToConfigure();
	void tellToStart(const std::vector<ControlList> &controls, const ipc::Handover &handover);
	void askForPlan();
	std::string takePlan(const ipc::Message &message);
	std::string takeDescription(const ipc::Message &message, uint32_t requestSequence);
	void describeOurselves(bool evenIfUnknown);

	IpaRecipe recipe_;
	std::unique_ptr<IpaInstance> ipa_;
	std::unique_ptr<IpaInstance> successor_;
	std::optional<Reply> successorReply_;
	Timer restartTimer_;
	unsigned int failures_ = 0;
	unsigned int plansSinceFailure_ = 0;

	/* What a successor must be told. */
	std::optional<ipc::Configure> setup_;
	ControlInfoMap controlInfo_;
	ControlHistory history_;
	ipc::Handover handover_;
	ipc::Overrides overrides_;
	bool ipaHasHistory_ = true;

	/* Of this stream. Answers to an earlier one's questions are dropped. */
	bool streaming_ = false;
	unsigned int stream_ = 0;
	std::optional<ipc::PrepareFrame> pendingPlan_;
	std::list<ipc::FillMetadata> pendingFrames_;
	std::optional<uint32_t> firstOwnPlan_; /* Of the present IPA. */
	FallbackIpa fallback_;
	Timer lateTimer_;
	bool late_ = false;

	std::unique_ptr<Recorder> recorder_;
	std::unique_ptr<ControlSocket> socket_;
};

} /* namespace libcamera::acamera */
