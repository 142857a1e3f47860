package org.isupgw.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.ConsoleConfig;
import org.isupgw.config.TlsConfig;
import org.isupgw.console.access.Access;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.access.Role;

/** The HTTP server in process, with the given resources. Share one among a class's tests. */
public final class TestServer implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Path dataDir = Files.createTempDirectory("isupgw-http");
  private final HttpApi api;

  private TestServer(InstantSource clock, List<Object> resources) throws IOException {
    api = serve(0, Optional.empty(), dataDir, password(Role.ADMIN), clock, resources);
    for (Role role : List.of(Role.VIEWER, Role.OPERATOR)) {
      String user = "{\"name\":\"%s\",\"role\":\"%1$s\",\"password\":\"%s\"}";
      assertThat(
              send(Role.ADMIN, "POST", "/api/v1/users", user.formatted(role.word(), password(role)))
                  .statusCode())
          .isEqualTo(201);
    }
  }

  public static TestServer start(Object... resources) throws IOException {
    return startAt(InstantSource.system(), resources);
  }

  public static TestServer startAt(InstantSource clock, Object... resources) throws IOException {
    return new TestServer(clock, List.of(resources));
  }

  static HttpApi serve(
      int port,
      Optional<TlsConfig> tls,
      Path dataDir,
      String password,
      InstantSource clock,
      List<Object> resources)
      throws IOException {
    InetSocketAddress listen = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return HttpApi.start(
        HttpPort.bind(new ConsoleConfig(listen, tls)),
        new Access(dataDir, AdminPassword.of(password), AuditLog.open(dataDir, clock), clock, 1),
        resources);
  }

  /** The password of the user named as the role. */
  public static String password(Role role) {
    return "password of " + role.word();
  }

  public static String basic(String name, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8));
  }

  public Path dataDir() {
    return dataDir;
  }

  public int port() {
    return api.port();
  }

  /** A request without a login. The path begins with a slash, and may have a query. */
  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://localhost:" + port() + path));
  }

  /** A request by the user named as the role: viewer, operator or admin. */
  public HttpRequest.Builder request(Role role, String path) {
    return request(path).header("Authorization", basic(role.word(), password(role)));
  }

  public HttpResponse<String> get(Role role, String path) throws IOException {
    return send(request(role, path));
  }

  /** The body of a GET that must succeed. */
  public JsonNode json(Role role, String path) throws IOException {
    HttpResponse<String> response = get(role, path);
    if (response.statusCode() != 200) {
      throw new AssertionError(path + " gave " + response.statusCode() + " " + response.body());
    }
    return new ObjectMapper().readTree(response.body());
  }

  /** Sends JSON, or no body if that is empty. */
  public HttpResponse<String> send(Role role, String method, String path, String json)
      throws IOException {
    return send(withBody(request(role, path), method, json));
  }

  public static HttpRequest.Builder withBody(
      HttpRequest.Builder request, String method, String json) {
    return json.isEmpty()
        ? request.method(method, BodyPublishers.noBody())
        : request
            .header("Content-Type", "application/json")
            .method(method, BodyPublishers.ofString(json));
  }

  public static HttpResponse<String> send(HttpRequest.Builder request) throws IOException {
    return send(request, BodyHandlers.ofString());
  }

  public static <T> HttpResponse<T> send(HttpRequest.Builder request, BodyHandler<T> body)
      throws IOException {
    try {
      return CLIENT.send(request.build(), body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    api.close();
    org.assertj.core.util.Files.delete(dataDir.toFile());
  }
}
