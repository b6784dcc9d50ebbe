"""First fit decreasing, as a program for `setcover-verify test --format bpp`."""

import sys

with open(sys.argv[1]) as file:
    count, capacity, *sizes = map(int, file.read().split())

bins = []
for item in sorted(range(count), key=lambda item: -sizes[item]):
    for held in bins:
        if sum(sizes[other] for other in held) + sizes[item] <= capacity:
            held.append(item)
            break
    else:
        bins.append([item])

for held in bins:
    print(*held)
