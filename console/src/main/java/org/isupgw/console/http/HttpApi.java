package org.isupgw.console.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import io.dropwizard.core.server.DefaultServerFactory;
import io.dropwizard.core.setup.Environment;
import io.dropwizard.request.logging.ExternalRequestLogFactory;
import io.dropwizard.util.Duration;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.EagerContentHandler;
import org.isupgw.console.access.Access;
import org.isupgw.console.access.AuditFilter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server. It is built from Dropwizard's parts and not as a Dropwizard application, which
 * would take over the command line, the logging and the end of the process.
 */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
  private static final int MOST_THREADS = 32;
  private static final int MOST_CONNECTIONS = 512;

  private final Server server;
  private final HttpPort port;

  private HttpApi(Server server, HttpPort port) {
    this.server = server;
    this.port = port;
  }

  /** Returns once requests are answered. A failure's message is a line for the operator. */
  public static HttpApi start(HttpPort port, Access access, List<Object> resources)
      throws IOException {
    Server server = factory(port).build(environment(access, resources));
    // A body is gathered before a thread is spent on it, so slow senders cannot hold them all.
    server.insertHandler(
        new EagerContentHandler(
            new EagerContentHandler.RetainedContentLoaderFactory(
                2L * BodyReader.LARGEST, 0, false)));
    server.setStopAtShutdown(false);
    server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server));
    try {
      port.loadKeys();
      server.start();
    } catch (Exception e) {
      stop(server);
      port.close();
      throw new IOException("Cannot start the HTTP server: " + e.getMessage(), e);
    }
    return new HttpApi(server, port);
  }

  private static Environment environment(Access access, List<Object> resources) {
    Environment environment = new Environment("isupgw");
    environment
        .getObjectMapper()
        .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
    AuditFilter audit = new AuditFilter(access.audit(), access.clock());
    environment
        .servlets()
        .addFilter("login", new LoginFilter(access, audit))
        .addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
    environment.servlets().addServlet("console", new ConsoleFiles()).addMapping("", "/console/*");
    List<Object> all = new ArrayList<>(resources);
    all.addAll(access.resources());
    all.addAll(List.of(new OpenApiResource(all), new RoleFilter(), new BodyReader(), audit));
    all.forEach(environment.jersey()::register);
    return environment;
  }

  private static DefaultServerFactory factory(HttpPort port) {
    ExternalRequestLogFactory noRequestLog = new ExternalRequestLogFactory();
    noRequestLog.setEnabled(false);

    DefaultServerFactory factory = new DefaultServerFactory();
    factory.setApplicationConnectors(List.of(new PortConnector(port)));
    factory.setAdminConnectors(List.of());
    factory.setRequestLogFactory(noRequestLog);
    factory.setMinThreads(4);
    factory.setMaxThreads(MOST_THREADS);
    factory.setShutdownGracePeriod(Duration.seconds(2));
    return factory;
  }

  /** The bound port, which the system chose if 0 was asked for. */
  public int port() {
    return port.number();
  }

  Server server() {
    return server;
  }

  /** Has {@link #close} wait neither for requests nor for idle connections. */
  public void hurry() {
    server.setStopTimeout(0);
  }

  @Override
  public void close() {
    stop(server);
  }

  private static void stop(Server server) {
    try {
      server.stop();
    } catch (Exception e) {
      LOG.debug("The HTTP server stopped with requests unfinished", e);
    }
  }
}
