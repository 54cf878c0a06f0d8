/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parts of the transcript
 */

#pragma once

#include "graph.h"

namespace acamera::compare {

void recordTopology(const Graph &graph, Dice &dice);
void recordControls(const Graph &graph, Dice &dice);
void recordPads(const Graph &graph, Dice &dice);
void recordFormats(const Graph &graph, Dice &dice);
void recordBuffers(const Graph &graph, Dice &dice);
void recordParameters(const Graph &graph, Dice &dice);
void recordStreams(const Graph &graph, Dice &dice);
void recordValidation(const Graph &graph, Dice &dice);
void recordIvcLink(const Graph &graph, Dice &dice);
void recordCapture(const Graph &graph, Dice &dice);

} /* namespace acamera::compare */
