package org.isupgw.gateway.http;

import io.dropwizard.jersey.errors.ErrorMessage;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.isupgw.db.ExportFormat;
import org.isupgw.db.StoredRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Exports call records. */
@Path("/api/v1/cdrs")
public final class CdrResource {
  private static final Logger LOG = LoggerFactory.getLogger(CdrResource.class);

  private final Backend backend;

  public CdrResource(Backend backend) {
    this.backend = backend;
  }

  @GET
  @Needs(Role.OPERATOR)
  @Audited
  @Operation(summary = "Export call records")
  public Response export(@Context UriInfo uri, @Context HttpServletRequest request) {
    CdrQuery query = CdrQuery.parse(uri.getQueryParameters());
    Stream<StoredRecord> records;
    try {
      records = backend.records().query(query.from(), query.to());
    } catch (IOException e) {
      return Response.status(Response.Status.SERVICE_UNAVAILABLE)
          .header("Retry-After", 10)
          .type(MediaType.APPLICATION_JSON_TYPE)
          .entity(new ErrorMessage(503, e.getMessage()))
          .build();
    }
    StreamingOutput body =
        out -> {
          try {
            query.format().write(records, out);
          } catch (IOException e) {
            breakOff(request, e);
          }
        };
    return Response.ok(body, mediaType(query.format())).build();
  }

  /** The status has long been sent. Only a broken transfer tells the client that records lack. */
  private static void breakOff(HttpServletRequest request, IOException cause) {
    LOG.debug("An export of call records broke off", cause);
    ServletContextRequest.getServletContextRequest(request).getServletChannel().abort(cause);
  }

  private static String mediaType(ExportFormat format) {
    return switch (format) {
      case CSV -> "text/csv;charset=utf-8";
      case JSONL -> "application/x-ndjson";
    };
  }
}
