package org.isupgw.console.node;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.Request;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Refusal;
import org.isupgw.console.access.Role;
import org.isupgw.console.pair.Pair;

/** Commands to the gateway's process. */
@Path("api/v1/node")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.ADMIN)
public final class NodeResource {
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
}
