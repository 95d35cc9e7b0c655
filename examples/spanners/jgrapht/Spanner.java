// JGraphT's greedy spanner as a whole-graph program. Usage: spanner [greedy]
//
// It reads graphs until its input ends. Each is a line "vertices edges stretch seed", and then a
// line "u v length" for each edge. It answers with the number of edges kept, and a line for each.

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.alg.spanning.GreedyMultiplicativeSpanner;
import org.jgrapht.graph.AsUnweightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

public class Spanner {
    static Graph<Integer, DefaultWeightedEdge> read(BufferedReader in, String[] heading)
            throws IOException {
        var graph = new SimpleWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
        for (int v = 0, n = Integer.parseInt(heading[0]); v < n; v++) graph.addVertex(v);
        boolean weighted = false;
        for (int left = Integer.parseInt(heading[1]); left > 0; left--) {
            String[] row = in.readLine().split(" ");
            double length = Double.parseDouble(row[2]);
            var edge = graph.addEdge(Integer.valueOf(row[0]), Integer.valueOf(row[1]));
            graph.setEdgeWeight(edge, length);
            weighted |= length != 1;
        }
        // The library has separate code for graphs without weights.
        return weighted ? graph : new AsUnweightedGraph<>(graph);
    }

    static Set<DefaultWeightedEdge> kept(Graph<Integer, DefaultWeightedEdge> graph, double stretch) {
        // The library's stretch is 2k - 1, so any other is rounded down to that.
        int k = (int) ((Math.floor(stretch) + 1) / 2);
        return new GreedyMultiplicativeSpanner<>(graph, k).getSpanner();
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length > 0 && !String.join(" ", arguments).equals("greedy")) {
            System.err.println("usage: spanner [greedy]");
            System.exit(2);
        }
        var in = new BufferedReader(new InputStreamReader(System.in));
        var out = new PrintWriter(System.out);
        for (String line; (line = in.readLine()) != null; out.flush()) {
            String[] heading = line.split(" ");
            var graph = read(in, heading);
            var kept = kept(graph, Double.parseDouble(heading[2]));
            out.println(kept.size());
            for (var edge : kept) {
                out.println(graph.getEdgeSource(edge) + " " + graph.getEdgeTarget(edge));
            }
        }
    }
}
