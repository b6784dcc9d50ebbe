"""The strategies for each problem kind. They use the drawing helpers in the folder above."""
