package org.isupgw.console.trace;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.isupgw.call.trace.Trace;
import org.isupgw.console.access.Audited;
import org.isupgw.console.access.Caller;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Role;
import org.isupgw.isup.service.TraceReport;

/** Calls in progress, and the story of any one call. */
@Path("api/v1/calls")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.VIEWER)
public final class CallsResource {
  private final Supplier<CallViews> calls;

  /** The release has begun. */
  public record Releasing(String id) {}

  /**
   * A malicious call trace has been started.
   *
   * @param identification the data that are known so far, with restricted numbers too
   * @param holding none, requested, provided or held
   */
  public record Traced(String id, String identification, String holding) {}

  /** The circuits that are held for a malicious call trace. */
  public record Holds(List<HoldRow> holds) {}

  public CallsResource(Supplier<CallViews> calls) {
    this.calls = calls;
  }

  @GET
  @Operation(
      summary = "List the calls in progress, newest first",
      parameters = {
        @Parameter(name = "number", in = ParameterIn.QUERY, schema = @Schema(type = "string")),
        @Parameter(name = "trunkGroup", in = ParameterIn.QUERY, schema = @Schema(type = "string")),
        @Parameter(name = "peer", in = ParameterIn.QUERY, schema = @Schema(type = "string")),
        @Parameter(name = "limit", in = ParameterIn.QUERY, schema = @Schema(type = "integer"))
      })
  public CallViews.LiveCalls liveCalls(@Context UriInfo uri, @Context SecurityContext security) {
    return calls.get().live(uri.getQueryParameters(), Caller.of(security).seesWithheld());
  }

  @GET
  @Path("held")
  @Operation(summary = "List the circuits that are held for a malicious call trace")
  public Holds heldCircuits(@Context UriInfo uri) {
    takeNoParameters(uri);
    return new Holds(calls.get().holds());
  }

  @GET
  @Path("{id}")
  @Operation(summary = "Show a call: its record, why it ended, and its messages decoded")
  public CallViews.Story call(
      @PathParam("id") String id, @Context UriInfo uri, @Context SecurityContext security) {
    takeNoParameters(uri);
    try {
      return calls
          .get()
          .story(id, Caller.of(security).seesWithheld())
          .orElseThrow(() -> new NotFoundException("There is no call with that id."));
    } catch (IOException e) {
      throw new ServiceUnavailableException(e.getMessage(), 10L, e);
    }
  }

  @GET
  @Path("{id}/pcap")
  @Audited
  @Produces({"application/vnd.tcpdump.pcap", MediaType.APPLICATION_JSON})
  @Operation(summary = "Download the messages of a call as a capture file")
  public Response pcap(
      @PathParam("id") String id, @Context UriInfo uri, @Context SecurityContext security) {
    takeNoParameters(uri);
    Trace.Snapshot trace =
        calls
            .get()
            .trace(id)
            .orElseThrow(() -> new NotFoundException("No trace of a call with that id is kept."));
    if (!Caller.of(security).seesWithheld() && !calls.get().mayViewerDownload(trace)) {
      throw new ForbiddenException(
          "This trace may hold a withheld number; ask an operator to download it.");
    }
    return Response.ok(Pcap.of(trace), "application/vnd.tcpdump.pcap")
        .header("Content-Disposition", "attachment; filename=\"call-" + trace.id() + ".pcap\"")
        .build();
  }

  @POST
  @Path("{id}/release")
  @Needs(Role.OPERATOR)
  @Operation(summary = "Release a call in progress, or the circuit that it has left held")
  public Response releaseCall(@PathParam("id") String id, @Context UriInfo uri) {
    takeNoParameters(uri);
    if (!calls.get().release(id)) {
      throw new NotFoundException("No call with that id is in progress.");
    }
    return Response.accepted(new Releasing(id)).build();
  }

  @POST
  @Path("{id}/trace")
  @Needs(Role.OPERATOR)
  @Operation(summary = "Start a malicious call trace for a call from a trunk group")
  public Response traceCall(@PathParam("id") String id, @Context UriInfo uri) {
    takeNoParameters(uri);
    TraceReport report = calls.get().identify(id).orElseThrow(() -> untraceable(id));
    String holding =
        switch (report.stage()) {
          case UNASKED, UNHELD -> "none";
          case ASKED -> "requested";
          case PROMISED -> "provided";
          case CALLER_GONE, CALLEE_GONE, KEPT, ENDING -> "held";
        };
    return Response.accepted(new Traced(id, report.identification(), holding)).build();
  }

  private ClientErrorException untraceable(String id) {
    return calls.get().isAtHand(id)
        ? new ClientErrorException(
            "Only a call that has come from a trunk group can be traced here, once its number is"
                + " complete.",
            Response.Status.CONFLICT)
        : new NotFoundException("No call with that id is in progress.");
  }

  private static void takeNoParameters(UriInfo uri) {
    if (!uri.getQueryParameters().isEmpty()) {
      throw new BadRequestException("This route takes no parameters; leave them out.");
    }
  }
}
