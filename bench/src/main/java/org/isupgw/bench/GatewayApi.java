package org.isupgw.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.function.Consumer;

/** What the benchmark and the demo ask of the gateway's HTTP API. */
public final class GatewayApi {
  private static final int PATIENCE_MS = 60_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  record Status(int idleCircuits, int calls, long backlog) {}

  private final int port;
  private final String login;

  public GatewayApi(int port, String password) {
    this.port = port;
    login = "Basic " + Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
  }

  /** The route is what follows {@code /api/v1/}. */
  public JsonNode json(String route) throws IOException {
    try (InputStream body = get(route)) {
      return JSON.readTree(body);
    }
  }

  public void lines(String route, Consumer<String> each) throws IOException {
    try (BufferedReader text = new BufferedReader(new InputStreamReader(get(route), UTF_8))) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        each.accept(line);
      }
    }
  }

  Status status() throws IOException {
    JsonNode status = json("status");
    int idle = 0;
    for (JsonNode group : status.required("trunkGroups")) {
      idle += group.required("idle").asInt();
    }
    return new Status(
        idle,
        status.required("callsInProgress").asInt(),
        status.required("records").required("backlog").asLong());
  }

  /** Hands over the calling number of each record of that node since then. */
  void callingNumbers(String node, Instant from, Consumer<String> each) throws IOException {
    try (BufferedReader csv =
        new BufferedReader(
            new InputStreamReader(get("cdrs?format=csv&node=" + node + "&from=" + from), UTF_8))) {
      csv.readLine();
      for (String line = csv.readLine(); line != null; line = csv.readLine()) {
        each.accept(line.split(",", 3)[1]);
      }
    }
  }

  /** Whether it stands by, and would take over if the active member failed now. */
  boolean isReadyStandby() throws IOException {
    JsonNode pair = json("status").required("pair");
    return pair.required("role").asText().equals("standby") && !pair.hasNonNull("unprotected");
  }

  void switchover() throws IOException {
    request("POST", "node/switchover").close();
  }

  void detach() throws IOException {
    request("POST", "node/detach").close();
  }

  private InputStream get(String route) throws IOException {
    return request("GET", route);
  }

  private InputStream request(String method, String route) throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + port + "/api/v1/" + route);
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    connection.setRequestProperty("Authorization", login);
    connection.setRequestProperty("Accept", "*/*");
    connection.setConnectTimeout(PATIENCE_MS);
    connection.setReadTimeout(PATIENCE_MS);
    return connection.getInputStream();
  }
}
