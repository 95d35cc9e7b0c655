// For each graph of the input, the size of OGDF's greedy spanner and the processor time of the call.

#include <ogdf/graphalg/SpannerBasicGreedy.h>

#include <ctime>
#include <iostream>
#include <vector>

using namespace ogdf;

int main() {
    int n, m, seed;
    double stretch;
    while (std::cin >> n >> m >> stretch >> seed) {
        Graph graph;
        GraphAttributes attributes(graph, GraphAttributes::edgeDoubleWeight);
        attributes.directed() = false;
        std::vector<node> nodes;
        for (int v = 0; v < n; v++) nodes.push_back(graph.newNode());
        for (int u, v; m > 0 && std::cin >> u >> v; m--) {
            std::cin >> attributes.doubleWeight(graph.newEdge(nodes.at(u), nodes.at(v)));
        }
        GraphCopySimple spanner(graph);
        EdgeArray<bool> kept(graph);
        const std::clock_t start = std::clock();
        SpannerBasicGreedy<double>().call(attributes, stretch, spanner, kept);
        const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
        std::cout << spanner.numberOfEdges() << ' ' << seconds << std::endl;
    }
}
