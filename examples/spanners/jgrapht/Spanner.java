// JGraphT's greedy spanner as a whole-graph program.
import java.io.*;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.alg.spanning.GreedyMultiplicativeSpanner;
import org.jgrapht.graph.*;

public class Spanner {
    static Graph<Integer, DefaultWeightedEdge> read(BufferedReader in, String[] heading) throws IOException {
        var graph = new SimpleWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
        for (int v = 0, n = Integer.parseInt(heading[0]); v < n; v++) graph.addVertex(v);
        for (int left = Integer.parseInt(heading[1]); left > 0; left--) {
            String[] row = in.readLine().split(" ");
            graph.setEdgeWeight(graph.addEdge(Integer.valueOf(row[0]), Integer.valueOf(row[1])), Double.parseDouble(row[2]));
        }
        // The library has separate code for graphs without weights.
        return graph.edgeSet().stream().allMatch(e -> graph.getEdgeWeight(e) == 1) ? new AsUnweightedGraph<>(graph) : graph;
    }

    // The library's stretch is 2k - 1, so any other is rounded down to that.
    static Set<DefaultWeightedEdge> kept(Graph<Integer, DefaultWeightedEdge> graph, double stretch) {
        return new GreedyMultiplicativeSpanner<>(graph, ((int) stretch + 1) / 2).getSpanner();
    }

    public static void main(String[] arguments) throws IOException {
        var in = new BufferedReader(new InputStreamReader(System.in));
        var out = new PrintWriter(System.out);
        for (String line; (line = in.readLine()) != null; out.flush()) {
            String[] heading = line.split(" ");
            var graph = read(in, heading);
            var kept = kept(graph, Double.parseDouble(heading[2]));
            out.println(kept.size());
            for (var edge : kept) out.println(graph.getEdgeSource(edge) + " " + graph.getEdgeTarget(edge));
        }
    }
}
