package org.isupgw.console.http;

import static io.swagger.v3.oas.annotations.enums.ParameterIn.QUERY;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import io.dropwizard.jersey.errors.ErrorMessage;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.isupgw.console.access.Audited;
import org.isupgw.console.access.Caller;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Role;
import org.isupgw.db.ExportFormat;
import org.isupgw.db.RecordKey;
import org.isupgw.db.RecordPage;
import org.isupgw.db.RecordStore;
import org.isupgw.db.StoredRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Exports and searches call records. */
@Path("/api/v1/cdrs")
public final class CdrResource {
  private static final Logger LOG = LoggerFactory.getLogger(CdrResource.class);
  private static final long RETRY_SECONDS = 10;

  private final Supplier<RecordStore> store;

  public CdrResource(Supplier<RecordStore> store) {
    this.store = store;
  }

  /**
   * A page of a search.
   *
   * @param records JSON objects, as in the export
   * @param next the {@code before} of the following page
   */
  public record Found(
      @ArraySchema(schema = @Schema(implementation = Object.class))
          @JsonSerialize(contentUsing = Verbatim.class)
          List<String> records,
      @Nullable String next) {}

  /** Writes text that is JSON already. */
  static final class Verbatim extends JsonSerializer<String> {
    @Override
    public void serialize(String json, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeRawValue(json);
    }
  }

  @GET
  @Needs(Role.VIEWER)
  @Audited
  @Operation(summary = "Export call records, oldest first")
  @Parameter(in = QUERY, name = "from", description = "the earliest setupTime")
  @Parameter(in = QUERY, name = "to", description = "the first setupTime that is too late")
  @Parameter(
      in = QUERY,
      name = "number",
      description = "calling or called; a trailing * makes it a prefix")
  @Parameter(in = QUERY, name = "trunkGroup", description = "on either leg")
  @Parameter(in = QUERY, name = "peer", description = "on either leg")
  @Parameter(in = QUERY, name = "cause", description = "the Q.850 cause value")
  @Parameter(
      in = QUERY,
      name = "failed",
      description = "true for unanswered calls, false for answered ones")
  @Parameter(in = QUERY, name = "node", description = "the gateway that wrote the record")
  @Parameter(in = QUERY, name = "chargingId", description = "the icid-value of P-Charging-Vector")
  @Parameter(in = QUERY, name = "interim", description = "true to include interim records")
  @Parameter(in = QUERY, name = "format", description = "jsonl or csv")
  public Response export(
      @Context UriInfo uri,
      @Context SecurityContext security,
      @Context HttpServletRequest request) {
    CdrQuery query = CdrQuery.of(uri.getQueryParameters(), "format");
    ExportFormat format = query.format();
    Stream<StoredRecord> records;
    try {
      records = store.get().query(query.filter(Caller.of(security)));
    } catch (IOException e) {
      throw unavailable(e);
    }
    StreamingOutput body =
        out -> {
          try {
            format.write(records, out);
          } catch (IOException e) {
            breakOff(request, e);
          }
        };
    return Response.ok(body, mediaType(format)).build();
  }

  @GET
  @Path("search")
  @Needs(Role.VIEWER)
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Search call records, newest first")
  @Parameter(in = QUERY, name = "from")
  @Parameter(in = QUERY, name = "to")
  @Parameter(in = QUERY, name = "number")
  @Parameter(in = QUERY, name = "trunkGroup")
  @Parameter(in = QUERY, name = "peer")
  @Parameter(in = QUERY, name = "cause")
  @Parameter(in = QUERY, name = "failed")
  @Parameter(in = QUERY, name = "node")
  @Parameter(in = QUERY, name = "chargingId")
  @Parameter(in = QUERY, name = "interim")
  @Parameter(in = QUERY, name = "before", description = "next of the page before")
  @Parameter(in = QUERY, name = "limit", description = "1 to 1000; 50 if absent")
  public Found search(@Context UriInfo uri, @Context SecurityContext security) {
    CdrQuery query = CdrQuery.of(uri.getQueryParameters(), "before", "limit");
    try {
      RecordPage page =
          store.get().search(query.filter(Caller.of(security)), query.before(), query.limit());
      RecordKey next = page.next();
      return new Found(page.json(), next == null ? null : next.token());
    } catch (IOException e) {
      throw unavailable(e);
    }
  }

  /** With a body of its own, so that no stack trace is logged for each request. */
  static WebApplicationException unavailable(IOException cause) {
    return new WebApplicationException(
        Response.status(Response.Status.SERVICE_UNAVAILABLE)
            .header("Retry-After", RETRY_SECONDS)
            .type(MediaType.APPLICATION_JSON_TYPE)
            .entity(new ErrorMessage(503, cause.getMessage()))
            .build());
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
