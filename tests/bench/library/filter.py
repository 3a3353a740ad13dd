import re
import sys

search = re.compile(r"(GET|POST) /api/\w+ 5\d\d").search
sys.stdout.writelines(line for line in sys.stdin if search(line))
