// One of OGDF's spanners as a whole-graph program. Usage: spanner [ALGORITHM [--marked]]
// OGDF returns a graph, and also a mark on each kept edge. With --marked, the marks are printed.
#include <ogdf/graphalg/SpannerBasicGreedy.h>
#include <ogdf/graphalg/SpannerBaswanaSen.h>
#include <ogdf/graphalg/SpannerBermanDisconnected.h>
#include <ogdf/graphalg/SpannerElkinNeiman.h>
#include <ogdf/graphalg/SpannerKortsarzPeleg.h>
using namespace ogdf;

static SpannerModule<double>* named(const string& name) {
    if (name == "greedy") return new SpannerBasicGreedy<double>;
    if (name == "baswana-sen") return new SpannerBaswanaSen<double>;
    if (name == "elkin-neiman") return new SpannerElkinNeiman<double>;
    if (name == "kortsarz-peleg") return new SpannerKortsarzPeleg<double>;
    if (name == "berman") return new SpannerBermanDisconnected<double>;
    std::cerr << "choose greedy, baswana-sen, elkin-neiman, kortsarz-peleg or berman\n";
    std::exit(2);
}

int main(int count, char** arguments) {
    double stretch, length;
    for (int n, m, seed, u, v; std::cin >> n >> m >> stretch >> seed;) {
        Graph graph;
        GraphAttributes attributes(graph, GraphAttributes::edgeDoubleWeight);
        attributes.directed() = false;
        std::vector<node> nodes;
        while (n--) nodes.push_back(graph.newNode());
        bool weighted = false;
        for (; m-- && std::cin >> u >> v >> length; weighted |= length != 1)
            attributes.doubleWeight(graph.newEdge(nodes.at(u), nodes.at(v))) = length;
        // Some of the algorithms refuse a graph that has the attribute at all.
        if (!weighted) attributes.destroyAttributes(GraphAttributes::edgeDoubleWeight);

        std::unique_ptr<SpannerModule<double>> algorithm(named(count > 1 ? arguments[1] : "greedy"));
        if (string why; !algorithm->preconditionsOk(attributes, stretch, why)) return std::cerr << why << '\n', 2;
        setSeed(seed);
        GraphCopySimple spanner(graph);
        EdgeArray<bool> kept(graph);
        // Elkin-Neiman may report that its draws failed. OGDF's own wrapper gives it 200 tries.
        auto result = Module::ReturnType::NoFeasibleSolution;
        for (int tries = 0; tries < 200 && result == Module::ReturnType::NoFeasibleSolution; tries++)
            result = algorithm->call(attributes, stretch, spanner, kept);
        if (!Module::isSolution(result)) return std::cerr << "OGDF returns " << result << '\n', 2;
        std::vector<edge> answer;
        if (count > 2 && string(arguments[2]) == "--marked") {
            for (edge e : graph.edges) if (kept[e]) answer.push_back(e);
        } else {
            for (edge e : spanner.edges) answer.push_back(spanner.original(e));
        }
        std::cout << answer.size() << '\n';
        for (edge e : answer) std::cout << e->source()->index() << ' ' << e->target()->index() << '\n';
        std::cout.flush();
    }
}
