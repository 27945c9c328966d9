return (require "vagary.distance.looks")
