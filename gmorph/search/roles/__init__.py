"""Role assignments, of trees and of any graph."""
