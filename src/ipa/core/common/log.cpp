/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The log in which algorithms say why they acted
 */

#include "ipa/core/common/log.h"

#include <utility>

namespace acamera::core {

namespace {

constinit LogCategory *firstCategory = nullptr;
constinit LogSink *currentSink = nullptr;

} /* namespace */

void setLogSink(LogSink *sink)
{
	currentSink = sink;
	for (LogCategory *category = firstCategory; category; category = category->next_)
		category->enabled_ = sink && sink->enabled(category->name_);
}

LogCategory::LogCategory(const char *name) noexcept : name_(name), next_(std::exchange(firstCategory, this))
{
}

LogLine::LogLine(const LogCategory &category, const char *file, unsigned int line)
	: category_(category), file_(file), line_(line)
{
	text_.precision(4);
}

LogLine::~LogLine()
{
	currentSink->write(category_.name_, file_, line_, text_.str());
}

} /* namespace acamera::core */
