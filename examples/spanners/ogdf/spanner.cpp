// OGDF's spanners as a whole-graph program.
// Usage: spanner [greedy | baswana-sen | elkin-neiman | kortsarz-peleg | berman]
//
// It reads graphs until its input ends. Each is a line "vertices edges stretch seed", and then a
// line "u v length" for each edge. It answers with the number of edges kept, and a line for each.

#include <ogdf/graphalg/SpannerBasicGreedy.h>
#include <ogdf/graphalg/SpannerBaswanaSen.h>
#include <ogdf/graphalg/SpannerBermanDisconnected.h>
#include <ogdf/graphalg/SpannerElkinNeiman.h>
#include <ogdf/graphalg/SpannerKortsarzPeleg.h>

#include <iostream>
#include <memory>
#include <string>
#include <vector>

using namespace ogdf;

static std::unique_ptr<SpannerModule<double>> algorithm_named(const std::string& name) {
    if (name == "greedy") return std::make_unique<SpannerBasicGreedy<double>>();
    if (name == "baswana-sen") return std::make_unique<SpannerBaswanaSen<double>>();
    if (name == "elkin-neiman") return std::make_unique<SpannerElkinNeiman<double>>();
    if (name == "kortsarz-peleg") return std::make_unique<SpannerKortsarzPeleg<double>>();
    if (name == "berman") return std::make_unique<SpannerBermanDisconnected<double>>();
    return nullptr;
}

static int fail(const std::string& reason) {
    std::cerr << reason << '\n';
    return 2;
}

int main(int count, char** arguments) {
    const std::string name = count > 1 ? arguments[1] : "greedy";
    if (count > 2 || !algorithm_named(name)) {
        return fail("usage: spanner [greedy | baswana-sen | elkin-neiman | kortsarz-peleg | berman]");
    }
    std::ios::sync_with_stdio(false);
    int n, m, seed;
    double stretch;
    while (std::cin >> n >> m >> stretch >> seed) {
        Graph graph;
        GraphAttributes attributes(graph, GraphAttributes::edgeDoubleWeight);
        attributes.directed() = false;
        std::vector<node> nodes;
        for (int v = 0; v < n; v++) nodes.push_back(graph.newNode());
        bool weighted = false;
        for (int u, v; m > 0; m--) {
            double length;
            if (!(std::cin >> u >> v >> length)) return fail("expected a line: u v length");
            attributes.doubleWeight(graph.newEdge(nodes.at(u), nodes.at(v))) = length;
            weighted |= length != 1;
        }
        // Some of the algorithms refuse a graph that has the attribute at all.
        if (!weighted) attributes.destroyAttributes(GraphAttributes::edgeDoubleWeight);

        const auto algorithm = algorithm_named(name);
        std::string refusal;
        if (!algorithm->preconditionsOk(attributes, stretch, refusal)) return fail(refusal);
        setSeed(seed);
        GraphCopySimple spanner(graph);
        EdgeArray<bool> kept(graph);
        if (!Module::isSolution(algorithm->call(attributes, stretch, spanner, kept))) {
            return fail(name + " reports that it found no spanner");
        }

        std::cout << spanner.numberOfEdges() << '\n';
        for (edge e : graph.edges) {
            if (kept[e]) std::cout << e->source()->index() << ' ' << e->target()->index() << '\n';
        }
        std::cout.flush();
    }
}
