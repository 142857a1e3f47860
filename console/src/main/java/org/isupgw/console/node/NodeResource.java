package org.isupgw.console.node;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.Request;
import org.isupgw.console.access.AuditFilter;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Refusal;
import org.isupgw.console.access.Role;
import org.isupgw.console.pair.Pair;

/** Commands to the gateway's process. */
@Path("api/v1/node")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.ADMIN)
public final class NodeResource {
  private static final String FORCE = "force";

  private final Ending ending;
  private final Optional<Pair> pair;

  /** The command that has been taken. */
  public record NodeCommand(String action) {}

  public NodeResource(Ending ending, Optional<Pair> pair) {
    this.pair = pair;
    this.ending = ending;
  }

  @POST
  @Path("detach")
  @Operation(summary = "Ends the process, and leaves its calls up for the next one")
  @ApiResponse(
      responseCode = "202",
      description = "The process is about to exit",
      content = @Content(schema = @Schema(implementation = NodeCommand.class)))
  @ApiResponse(responseCode = "409", description = "restart.keepCalls is off")
  public Response detach(@Context HttpServletRequest request) {
    Optional<String> refusal = ending.refusal();
    if (refusal.isPresent()) {
      throw new Refusal(Response.Status.CONFLICT.getStatusCode(), refusal.get());
    }
    // A detach waits for no request, so this one must be audited and answered first.
    Request.addCompletionListener(
        ServletContextRequest.getServletContextRequest(request), failure -> ending.detach());
    return Response.accepted(new NodeCommand("detach")).build();
  }

  @POST
  @Path("switchover")
  @Operation(
      summary = "Has the members of a pair change roles; either may be asked",
      parameters =
          @Parameter(
              name = FORCE,
              in = ParameterIn.QUERY,
              description = "Makes this member active though it cannot reach the database",
              schema = @Schema(type = "boolean")))
  @ApiResponse(
      responseCode = "202",
      description = "The switchover has begun",
      content = @Content(schema = @Schema(implementation = NodeCommand.class)))
  @ApiResponse(responseCode = "409", description = "There is no pair, or no member to take over")
  public Response switchover(@Context HttpServletRequest request, @Context UriInfo uri) {
    boolean force = isForced(uri.getQueryParameters());
    if (force) {
      AuditFilter.noteDetail(request, FORCE);
    }
    Optional<String> refusal =
        pair.isPresent() ? pair.get().switchover(force) : Optional.of(Switchover.NO_PAIR);
    if (refusal.isPresent()) {
      throw new Refusal(Response.Status.CONFLICT.getStatusCode(), refusal.get());
    }
    return Response.accepted(new NodeCommand("switchover")).build();
  }

  private static boolean isForced(Map<String, List<String>> query) {
    String value = String.join(",", query.getOrDefault(FORCE, List.of("false")));
    if (!value.matches("true|false") || !Set.of(FORCE).containsAll(query.keySet())) {
      throw new BadRequestException("Give force=true, force=false or no parameter.");
    }
    return value.equals("true");
  }
}
