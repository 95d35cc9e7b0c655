// For each graph of the input, the size of JGraphT's greedy spanner and the processor time of the
// call. The clock is the thread's, so the JVM's compiler and start-up do not count.

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;

public class TimedJGraphT {
    public static void main(String[] arguments) throws IOException {
        var in = new BufferedReader(new InputStreamReader(System.in));
        var clock = ManagementFactory.getThreadMXBean();
        for (String line; (line = in.readLine()) != null; ) {
            String[] heading = line.split(" ");
            var graph = Spanner.read(in, heading);
            long start = clock.getCurrentThreadCpuTime();
            int size = Spanner.kept(graph, Double.parseDouble(heading[2])).size();
            System.out.println(size + " " + (clock.getCurrentThreadCpuTime() - start) / 1e9);
        }
    }
}
