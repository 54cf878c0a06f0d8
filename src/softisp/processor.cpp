/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's pixel pipeline and statistics on the CPU
 */

#include "softisp/processor.h"

#include <atomic>
#include <cerrno>

#include "base/thread_pool.h"
#include "softisp/chain.h"

namespace acamera::softisp {

namespace {

/* Each strip computes some of its neighbours' rows again, but a thread that is held up delays less. */
constexpr unsigned int kStripsPerThread = 2;

bool usable(const RawView &view, Size size)
{
	return view.samples && view.size == size && size.width >= 2 && size.height >= 2 &&
	       view.samplesPerRow >= size.width && view.bitDepth >= 1 && view.bitDepth <= 16;
}

} /* namespace */

class Processor::Private
{
public:
	Private(unsigned int threads, DemosaicMethod demosaic)
		: threads_(threads), demosaic_(demosaic), pools_(threads_.size())
	{
	}

	c55::Statistics process(FramePrepared plan, const Outputs &outputs);

	TemperHistory history;

private:
	void prepare(FramePrepared &plan, const Outputs &outputs);

	base::ThreadPool threads_;
	DemosaicMethod demosaic_;
	std::vector<LinePool> pools_;
	ShadingMap shading_;
	IridixPlan iridix_;
	std::array<PipePlan, c55::kPipes> pipes_;
};

void Processor::Private::prepare(FramePrepared &plan, const Outputs &outputs)
{
	const c55::IspSettings &settings = *plan.settings;

	if (plan.raw && settings.mesh.enabled) {
		shading_.update(settings.mesh, settings.meshSelection, plan.size, plan.raw->order);
		plan.shading = &shading_;
	}

	if (plan.raw && settings.extension.iridix.enabled) {
		iridix_.update(*plan.raw, settings, plan.shading);
		plan.iridix = &iridix_;
	}

	if (plan.raw && settings.extension.temper.enabled) {
		history.beginFrame(plan.size);
		plan.history = &history;
	} else {
		history.forget();
	}

	plan.demosaic = demosaic_;

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		const std::optional<Output> &output = outputs[pipe];
		if (!output || !output->planes[0].data)
			continue;

		if (output->format == OutputFormat::Bayer16) {
			if (plan.raw)
				plan.bypasses.push_back(&*output);
		} else if (pipes_[pipe].update(*output, plan.size, settings, static_cast<c55::Pipe>(pipe))) {
			plan.pipes.push_back(&pipes_[pipe]);
		}
	}
}

c55::Statistics Processor::Private::process(FramePrepared plan, const Outputs &outputs)
{
	prepare(plan, outputs);

	const unsigned int strips = threads_.size() == 1 ? 1 : threads_.size() * kStripsPerThread;
	const unsigned int height = plan.size.height;
	std::atomic<unsigned int> nextStrip = 0;
	std::vector<std::unique_ptr<Chain>> chains(threads_.size());

	threads_.run([&](unsigned int thread) {
		pools_[thread].recycle();
		chains[thread] = std::make_unique<Chain>(pools_[thread], plan);

		for (unsigned int strip = nextStrip++; strip < strips; strip = nextStrip++)
			chains[thread]->processStrip(strip * height / strips, (strip + 1) * height / strips);
	});

	Meters &meters = chains[0]->meters();
	for (unsigned int thread = 1; thread < chains.size(); thread++)
		meters.merge(chains[thread]->meters());

	return meters.result();
}

Processor::Processor(unsigned int threads, DemosaicMethod demosaic) : d_(std::make_unique<Private>(threads, demosaic))
{
}

Processor::~Processor() = default;

void Processor::forgetHistory()
{
	d_->history.forget();
}

int Processor::process(const RawView &raw, const c55::IspSettings &settings, const Outputs &outputs,
		       c55::Statistics &statistics)
{
	FramePrepared plan;
	plan.size = raw.size;
	plan.raw = &raw;
	plan.settings = &settings;

	const bool valid = usable(raw, raw.size);
	statistics = valid ? d_->process(plan, outputs) : c55::Statistics{};

	return valid ? 0 : -EINVAL;
}

int Processor::processRgb(const std::array<RawView, 3> &planes, const c55::IspSettings &settings,
			  const Outputs &outputs, c55::Statistics &statistics)
{
	FramePrepared plan;
	plan.size = planes[0].size;
	plan.rgb = &planes;
	plan.settings = &settings;

	const bool valid = std::ranges::all_of(planes, [&](const RawView &plane) { return usable(plane, plan.size); });
	statistics = valid ? d_->process(plan, outputs) : c55::Statistics{};

	return valid ? 0 : -EINVAL;
}

} /* namespace acamera::softisp */
