package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.isupgw.lab.Inbox;

/** The gateway's HTTP routes, as an operator's script uses them. */
record Api(String host, int port, String password) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  Api(int port, String password) {
    this("127.0.0.1", port, password);
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return send("GET", path);
  }

  byte[] bytes(String path) throws IOException, InterruptedException {
    return send("GET", path, HttpResponse.BodyHandlers.ofByteArray()).body();
  }

  /** The status of the answer. */
  int post(String path) throws IOException, InterruptedException {
    return send("POST", path).statusCode();
  }

  private HttpResponse<String> send(String method, String path)
      throws IOException, InterruptedException {
    return send(method, path, HttpResponse.BodyHandlers.ofString());
  }

  private <T> HttpResponse<T> send(String method, String path, HttpResponse.BodyHandler<T> body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://" + host + ":" + port + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .timeout(Inbox.PATIENCE);
    if (!password.isEmpty()) {
      String user = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
      request.header("Authorization", "Basic " + user);
    }
    return HTTP.send(request.build(), body);
  }

  /** The status of /health, or 0 if nothing listens. */
  int health() throws InterruptedException {
    try {
      return new Api(host, port, "").get("/health").statusCode();
    } catch (IOException e) {
      return 0;
    }
  }

  JsonNode json(String route) throws Exception {
    return JSON.readTree(get("/api/v1/" + route).body());
  }

  JsonNode postJson(String route) throws Exception {
    return JSON.readTree(send("POST", "/api/v1/" + route).body());
  }

  List<JsonNode> circuits() throws Exception {
    return values("/api/v1/circuits");
  }

  /** The CICs in this state. */
  List<Integer> circuits(String state) throws Exception {
    return circuits().stream()
        .filter(circuit -> circuit.path("state").asText().equals(state))
        .map(circuit -> circuit.path("cic").asInt())
        .toList();
  }

  boolean allIdle() throws Exception {
    return circuits("idle").size() == circuits().size();
  }

  List<JsonNode> records() throws Exception {
    return values("/api/v1/cdrs?format=jsonl");
  }

  /** The one record in which a field has this value, once it is there. */
  JsonNode record(String field, String value) {
    List<JsonNode> found =
        await("a record with " + field + " " + value)
            .atMost(Inbox.PATIENCE)
            .until(
                () -> records().stream().filter(r -> r.path(field).asText().equals(value)).toList(),
                records -> !records.isEmpty());
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  /** The sum of the counters of dropped input whose names start so. */
  long malformed(String prefix) throws Exception {
    return values("/api/v1/counters").get(0).properties().stream()
        .filter(entry -> entry.getKey().startsWith(prefix) && entry.getKey().endsWith(".malformed"))
        .map(Map.Entry::getValue)
        .mapToLong(JsonNode::asLong)
        .sum();
  }

  /** The elements of an array, or the lines of JSON Lines. */
  private List<JsonNode> values(String path) throws Exception {
    HttpResponse<String> response = get(path);
    assertThat(response.statusCode()).as("%s: %s", path, response.body()).isEqualTo(200);
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(response.body()).readAll();
  }
}
