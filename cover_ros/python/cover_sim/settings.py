"""The simulated controller's parameters, which the node and the doctor read."""

from typing import Any

from rcl_interfaces.srv import GetParameters, ListParameters
from rclpy.node import Node
from rclpy.parameter import Parameter


def offer_settings(node: Node, controller: str, settings: dict[str, Any]) -> None:
    """Answers under the controller's name with whatever `settings` holds at the time."""

    def list_names(_: ListParameters.Request, response: ListParameters.Response) -> Any:
        response.result.names = list(settings)
        return response

    def get_values(request: GetParameters.Request, response: GetParameters.Response) -> Any:
        # As in rclcpp, one unknown name leaves the whole answer empty.
        if all(name in settings for name in request.names):
            known = (Parameter(name, value=settings[name]) for name in request.names)
            response.values = [parameter.get_parameter_value() for parameter in known]
        return response

    node.create_service(ListParameters, f"{controller}/list_parameters", list_names)
    node.create_service(GetParameters, f"{controller}/get_parameters", get_values)
