import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.apache.solr.common.cloud.SolrZkClient;
import org.apache.solr.common.util.Utils;
import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;
import org.apache.solr.security.Sha256AuthenticationProvider;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/**
 * ZooKeeper and two Solr nodes in one JVM, on free ports of 127.0.0.1.
 *
 * <p>It is steered by files in its folder: node N runs unless {@code N.stop} exists, and {@code
 * N.url} exists while it does. Without the file {@code pid}, everything ends.
 */
public class Cluster {
  private static final String SOLR_XML =
      """
      <solr>
        <int name="maxBooleanClauses">${solr.max.booleanClauses:1024}</int>
        <solrcloud>
          <str name="host">127.0.0.1</str>
          <int name="hostPort">${hostPort}</int>
          <str name="hostContext">solr</str>
          <int name="zkClientTimeout">60000</int>
        </solrcloud>
      </solr>
      """;

  public static void main(String[] arguments) {
    int status = 0;
    try {
      run(Path.of(arguments[0]));
    } catch (Throwable error) {
      error.printStackTrace();
      status = 1;
    }
    Runtime.getRuntime().halt(status); // the data is thrown away, so nothing needs closing
  }

  private static void run(Path folder) throws Exception {
    String zooKeeper = startZooKeeper(folder.resolve("zookeeper"));
    requireLogin(zooKeeper, System.getenv("ZETA_SOLR_USER"), System.getenv("ZETA_SOLR_PASSWORD"));
    JettySolrRunner[] nodes = {node(folder, 1, zooKeeper), node(folder, 2, zooKeeper)};
    do {
      for (int number = 1; number <= nodes.length; number++) {
        steer(nodes[number - 1], folder, number);
      }
      Thread.sleep(100);
    } while (Files.exists(folder.resolve("pid")));
  }

  /** The bare server has neither the admin server nor any other port. */
  private static String startZooKeeper(Path data) throws Exception {
    Files.createDirectories(data);
    var connections = ServerCnxnFactory.createFactory(new InetSocketAddress("127.0.0.1", 0), 0);
    connections.startup(new ZooKeeperServer(data.toFile(), data.toFile(), 3000));
    return "127.0.0.1:" + connections.getLocalPort();
  }

  private static void requireLogin(String zooKeeper, String user, String password)
      throws Exception {
    if (user == null || user.isEmpty() || password == null || password.isEmpty()) {
      return;
    }
    var credentials = Map.of(user, Sha256AuthenticationProvider.getSaltedHashedValue(password));
    var plugin =
        Map.of("class", "solr.BasicAuthPlugin", "blockUnknown", true, "credentials", credentials);
    var builder = new SolrZkClient.Builder().withUrl(zooKeeper).withTimeout(60, TimeUnit.SECONDS);
    try (SolrZkClient client = builder.build()) {
      client.makePath("/security.json", Utils.toJSON(Map.of("authentication", plugin)), true);
    }
  }

  private static JettySolrRunner node(Path folder, int number, String zooKeeper) throws Exception {
    Path home = Files.createDirectories(folder.resolve("node" + number));
    Files.writeString(home.resolve("solr.xml"), SOLR_XML, StandardCharsets.UTF_8);
    Properties properties = new Properties();
    properties.setProperty("zkHost", zooKeeper);
    return new JettySolrRunner(home.toString(), properties, new JettyConfig.Builder().build());
  }

  private static void steer(JettySolrRunner node, Path folder, int number) throws Exception {
    Path url = folder.resolve(number + ".url");
    boolean wanted = !Files.exists(folder.resolve(number + ".stop"));
    if (wanted && !node.isRunning()) {
      node.start();
      Files.move(Files.writeString(folder.resolve("draft"), node.getBaseUrl() + "\n"), url);
    } else if (!wanted && node.isRunning()) {
      node.stop();
      Files.delete(url);
    }
  }
}
